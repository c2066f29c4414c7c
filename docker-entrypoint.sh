#!/bin/sh
# Run sameas as the owner of the mounted folder, who can write to it and whose results they should be.
set -e
if [ "$(id -u)" = 0 ]; then
    user=$(stat -c %u .) group=$(stat -c %g .)
    [ "$(stat -c %u "$HOME")$(stat -c :%u "$HOME/.cache")" = "$user:$user" ] || chown -R "$user:$group" "$HOME"
    exec setpriv --reuid "$user" --regid "$group" --clear-groups sameas "$@"
fi
[ -w . ] || echo "The user $(id -u) cannot write to the mounted folder. Leave out --user, or give its owner's." >&2
exec sameas "$@"
