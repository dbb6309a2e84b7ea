#!/usr/bin/env bash
# archive.sh NAME [BUILD FLAGS] builds the program for the GOOS and GOARCH of the
# environment, and packs it as dist/NAME.tar.gz, or as dist/NAME.zip for Windows,
# and into a wheel. PYTHON is one that has hatchling.
set -euo pipefail

name=$1
shift
dist=$PWD/dist
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
folder=$stage/$name
mkdir -p "$dist" "$folder/licenses/go"

go build "$@" -trimpath -ldflags='-s -w' -o "$folder/" ./cmd/pdlp
cp -R README.md LICENSE docs examples "$folder"

# The program contains these modules, so their licences go with it.
root=$(go env GOROOT)
for file in "$root/LICENSE" "$root/../LICENSE"; do
	if [ -f "$file" ]; then
		cp "$file" "$folder/licenses/go"
		break
	fi
done
go list "$@" -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/pdlp | sort -u |
	while read -r module source; do
		[ -n "$module" ] || continue
		mkdir -p "$folder/licenses/$module"
		find "$source" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			-exec install -m 644 {} "$folder/licenses/$module" \;
		if [ -d "$source/licenses" ]; then
			install -m 644 "$source"/licenses/* "$folder/licenses/$module"
		fi
	done

PDLP_BUILT=$folder "$PYTHON" -m hatchling build --target wheel --directory "$dist" >/dev/null

cd "$stage"
if [ "$(go env GOOS)" = windows ]; then
	"$PYTHON" -m zipfile -c "$dist/$name.zip" "$name"
else
	tar -czf "$dist/$name.tar.gz" "$name"
fi
