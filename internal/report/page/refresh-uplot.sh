#!/usr/bin/env bash
# Replaces uplot/ with the pinned release of the chart library. It is checked in so that a build needs only Go.
set -euo pipefail

version=1.6.32

target="$(cd "$(dirname "$0")" && pwd)/uplot"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT

cd "$work"
tar -xzf "$(npm pack --silent "uplot@$version")"
cp package/LICENSE package/dist/uPlot.iife.min.js package/dist/uPlot.min.css "$target"
