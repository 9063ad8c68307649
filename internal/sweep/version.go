package sweep

import "runtime/debug"

// FormatVersion is the version of the layout of results.
const FormatVersion = 1

// version is set by the linker in a release.
var version string

// Version returns the release, or else the module version that the Go toolchain recorded.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
