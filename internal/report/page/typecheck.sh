#!/usr/bin/env bash
# Checks the JSDoc types of the page's scripts. It needs npm, and leaves nothing behind.
set -euo pipefail

page="$(cd "$(dirname "$0")" && pwd)"
uplot="$(sed -n 's/^version=//p' "$page/refresh-uplot.sh")"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT

cd "$work"
npm install --silent --no-audit --no-fund --ignore-scripts --prefix . typescript@5.9.3 "uplot@$uplot"
cp -r "$page/js" .
node_modules/.bin/tsc --noEmit --allowJs --checkJs --strict --noUnusedLocals --noUnusedParameters \
  --target es2022 --lib es2022,dom,dom.iterable node_modules/uplot/dist/uPlot.d.ts js/*.js
