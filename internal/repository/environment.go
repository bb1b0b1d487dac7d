package repository

import (
	"os"
	"slices"
	"strings"
)

// locators are the variables with which a hook's git points at its own repository, which need not be the one at hand.
var locators = []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"}

// GitEnvironment is the process's environment for a git that is to find its repository from its working folder.
func GitEnvironment() []string {
	return slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		return slices.Contains(locators, name)
	})
}
