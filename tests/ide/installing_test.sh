#!/bin/bash
# Installs into an empty folder, and checks that the manual page and the docs name every option of both programs.
set -euo pipefail
cmake=$1 build=$2
prefix=$(mktemp -d)
trap 'rm -rf "$prefix"' EXIT
"$cmake" --install "$build" --prefix "$prefix" >/dev/null
cd "$prefix"
ls share/applications/reprise.desktop share/icons/hicolor/scalable/apps/reprise.svg
[[ $(bin/reprise-exec -e "(EXAMPLE 'FIBONACCI)" -e '(FIB 10)' | tail -1) == 55 ]]
for program in reprise reprise-exec; do
    page=$(gzip -dc "share/man/man1/$program.1.gz" | tr -d '\\')
    options=$("bin/$program" --help | grep -oE -- '--[a-z0-9-]+')
    for option in $options; do
        grep -qF -- "$option" <<<"$page" || { echo "The manual page lacks $option" >&2; exit 1; }
        grep -qF -- "$option" share/doc/reprise/command-line.md || { echo "command-line.md lacks $option" >&2; exit 1; }
    done
done
