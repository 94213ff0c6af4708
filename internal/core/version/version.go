// Package version names this build of emend.
package version

import "runtime/debug"

// Release is the version of the source.
const Release = "0.1.0"

// String returns the release, followed by the commit when the build recorded one.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" && len(setting.Value) >= 12 {
				return Release + "+" + setting.Value[:12]
			}
		}
	}
	return Release
}
