package lint

import "runtime/debug"

// release is the version that this source is, or leads to. .ci/release reads it.
const release = "0.2.0"

// stamp is empty but in a release's source archive, where .ci/release writes the version.
const stamp = ""

// Version returns ocheck's version, with the commit that it was built from if that is known.
func Version() string {
	if stamp != "" {
		return stamp
	}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return release
	}
	commit, modified := "", ""
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = "+" + setting.Value[:min(len(setting.Value), 12)]
		case setting.Key == "vcs.modified" && setting.Value == "true":
			modified = ".modified"
		}
	}
	if commit == "" {
		return release
	}
	return release + commit + modified
}
