#!/bin/sh
# Writes the manual page from the program's own help, so the two cannot differ.
# Usage: manual.sh PROGRAM FILE
set -eu
program=$1
here=$(dirname "$0")

overview=$("$program" --help)
help=$overview
for verb in $(printf '%s\n' "$overview" | sed -n '/^Verbs:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p'); do
    text=$("$program" "$verb" --help)
    help=$(printf '%s\n%s' "$help" "$text")
    # A verb may point to others under it, as design does to design pid.
    for branch in $(printf '%s\n' "$text" | sed -n "s/^sigchain $verb \([a-z_]*\) --help .*/\1/p"); do
        text=$("$program" "$verb" "$branch" --help)
        help=$(printf '%s\n%s' "$help" "$text")
    done
done
version=$("$program" --version)
page=$(printf '%s\n' "$help" | awk -v version="$version" -f "$here/manual.awk" && cat "$here/manual-end.roff")
printf '%s\n' "$page" >"$2"
