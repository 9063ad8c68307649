// Command image packs a static executable into a container image, without a container engine.
//
//	image -name REF -archive FILE ARCH=EXECUTABLE     writes an archive for ctr, kind or docker to load
//	image -name REF ARCH=EXECUTABLE...                pushes a multi-architecture index
//
// A push uses the credentials that `docker login` or `podman login` stored.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/google/go-containerregistry/pkg/authn"
	"github.com/google/go-containerregistry/pkg/name"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/remote"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
)

func main() {
	reference := flag.String("name", "", "the image's name, with its tag")
	archive := flag.String("archive", "", "write the image to this file instead of pushing it")
	flag.Parse()
	if err := run(*reference, *archive, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "image:", err)
		os.Exit(1)
	}
}

func run(reference, archive string, executables []string) error {
	tag, err := name.NewTag(reference)
	if err != nil {
		return fmt.Errorf("-name: %w", err)
	}
	images, err := packAll(executables)
	if err != nil {
		return err
	}
	if archive != "" {
		if len(images) > 1 {
			return errors.New("an archive holds one architecture")
		}
		return tarball.WriteToFile(archive, tag, images[0])
	}
	index, err := indexOf(images)
	if err != nil {
		return err
	}
	return remote.WriteIndex(tag, index, remote.WithAuthFromKeychain(authn.DefaultKeychain))
}

func packAll(executables []string) ([]v1.Image, error) {
	if len(executables) == 0 {
		return nil, errors.New("name at least one ARCH=EXECUTABLE")
	}
	var images []v1.Image
	for _, argument := range executables {
		architecture, path, ok := strings.Cut(argument, "=")
		if !ok {
			return nil, fmt.Errorf("%q is not ARCH=EXECUTABLE", argument)
		}
		image, err := pack(path, architecture)
		if err != nil {
			return nil, fmt.Errorf("packing %s: %w", path, err)
		}
		images = append(images, image)
	}
	return images, nil
}
