package main

import (
	"archive/tar"
	"bytes"
	"debug/elf"
	"encoding/binary"
	"io"
	"log"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-containerregistry/pkg/name"
	"github.com/google/go-containerregistry/pkg/registry"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/remote"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
)

// executable writes the smallest ELF file that has one segment of the given type.
func executable(t *testing.T, segment elf.ProgType) string {
	t.Helper()
	header := elf.Header64{Version: uint32(elf.EV_CURRENT), Phoff: 64, Phentsize: 56, Phnum: 1}
	copy(header.Ident[:], elf.ELFMAG+"\x02\x01\x01")
	var content bytes.Buffer
	for _, part := range []any{header, elf.Prog64{Type: uint32(segment)}} {
		if err := binary.Write(&content, binary.LittleEndian, part); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "solver")
	if err := os.WriteFile(path, content.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkImage(t *testing.T, image v1.Image, architecture string) {
	t.Helper()
	config, err := image.ConfigFile()
	if err != nil {
		t.Fatal(err)
	}
	if config.Architecture != architecture || config.Config.User != "65532:65532" || !slices.Equal(config.Config.Entrypoint, []string{"/solver"}) {
		t.Errorf("config = %+v", config)
	}
	files := mutate.Extract(image)
	defer files.Close()
	file, err := tar.NewReader(files).Next()
	if err != nil || file.Name != "solver" || file.Mode != 0o555 {
		t.Errorf("first file = %+v, %v", file, err)
	}
}

func TestPushServesEachArchitecture(t *testing.T) {
	server := httptest.NewServer(registry.New(registry.Logger(log.New(io.Discard, "", 0))))
	defer server.Close()
	tag, err := name.NewTag(server.Listener.Addr().String() + "/solver:v1")
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("DOCKER_CONFIG", t.TempDir())
	static := executable(t, elf.PT_LOAD)
	if err := run(tag.Name(), "", []string{"amd64=" + static, "arm64=" + static}); err != nil {
		t.Fatal(err)
	}
	for _, architecture := range []string{"amd64", "arm64"} {
		image, err := remote.Image(tag, remote.WithPlatform(v1.Platform{OS: "linux", Architecture: architecture}))
		if err != nil {
			t.Fatal(err)
		}
		checkImage(t, image, architecture)
	}
}

func TestArchiveLoads(t *testing.T) {
	archive := filepath.Join(t.TempDir(), "solver.tar")
	if err := run("localhost/solver:v1", archive, []string{"arm64=" + executable(t, elf.PT_LOAD)}); err != nil {
		t.Fatal(err)
	}
	image, err := tarball.ImageFromPath(archive, nil)
	if err != nil {
		t.Fatal(err)
	}
	checkImage(t, image, "arm64")
}

func TestRefusals(t *testing.T) {
	static := executable(t, elf.PT_LOAD)
	for want, executables := range map[string][]string{
		"dynamically linked":     {"amd64=" + executable(t, elf.PT_INTERP)},
		"not a Linux executable": {"amd64=main.go"},
		"one architecture":       {"amd64=" + static, "arm64=" + static},
		"is not ARCH=EXECUTABLE": {static},
		"at least one":           nil,
	} {
		err := run("localhost/solver:v1", filepath.Join(t.TempDir(), "solver.tar"), executables)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", executables, err, want)
		}
	}
}
