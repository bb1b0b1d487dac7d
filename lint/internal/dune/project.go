package dune

import "strings"

// Project is what a dune-project file says.
type Project struct {
	// HidesTransitive keeps the dependencies of a library's dependencies out of its sight.
	HidesTransitive bool
	// BareExecutables says that the modules of executables are not wrapped.
	BareExecutables bool
	// Implementations and Interfaces are the extensions of the project's dialects, with no first dot.
	Implementations, Interfaces []string
}

// ParseProject reads a dune-project file. One that it cannot read has today's defaults.
func ParseProject(data []byte) (Project, error) {
	stanzas, err := readAll(string(data), false)
	file := list(stanzas...)
	lang, wrapped := file.atoms("lang"), file.first("wrapped_executables")
	project := Project{
		HidesTransitive: strings.HasPrefix(file.first("implicit_transitive_deps"), "false"),
		BareExecutables: wrapped == "false" || wrapped == "" && len(lang) == 2 && strings.HasPrefix(lang[1], "1."),
		Implementations: []string{"re", "res"},
		Interfaces:      []string{"rei", "resi"},
	}
	for _, stanza := range stanzas {
		if stanza.head() == "dialect" {
			project.Implementations = append(project.Implementations, stanza.sub("implementation").atoms("extension")...)
			project.Interfaces = append(project.Interfaces, stanza.sub("interface").atoms("extension")...)
		}
	}
	return project, err
}

// Workspace is what a dune-workspace file says.
type Workspace struct {
	// Env is under every other env stanza.
	Env Env
	// Contexts holds the env field of each build context, which goes over Env. There is at least one.
	Contexts []Env
	// Unread is the text of a file that could not be read.
	Unread string
}

// ParseWorkspace reads a dune-workspace file. With an error it still returns all that can be told.
func ParseWorkspace(data []byte) (Workspace, error) {
	stanzas, err := readAll(string(data), false)
	workspace := Workspace{Env: readEnv(list(stanzas...).sub("env").args())}
	if err != nil {
		workspace.Unread = string(data)
	}
	for _, stanza := range stanzas {
		if args := stanza.args(); stanza.head() == "context" && len(args) > 0 {
			workspace.Contexts = append(workspace.Contexts, readEnv(args[0].sub("env").args()))
		}
	}
	if len(workspace.Contexts) == 0 {
		workspace.Contexts = []Env{nil}
	}
	return workspace, err
}
