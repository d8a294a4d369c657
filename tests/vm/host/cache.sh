# shellcheck shell=bash
# Manages the cache of downloads and build results, and has helpers that all host scripts share.

vm_dir=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
source_dir=$(realpath "$vm_dir/../..")
cache_dir=${XDG_CACHE_HOME:-$HOME/.cache}/tdad
PATH=$PATH:/usr/sbin:/sbin

say() {
    echo "$*" >&2
}

die() {
    say "${0##*/}: $*"
    exit 1
}

need() {
    "$source_dir/tools/need" "$@"
}

# Prints a short hash of the contents of some files.
fingerprint() {
    cat "$@" | sha256sum | cut -c1-12
}

# locked NAME COMMAND...: runs COMMAND while no other process does so under that name.
locked() {
    local name=$1
    shift
    mkdir -p "$cache_dir/locks"
    (
        flock 9
        "$@"
    ) 9>"$cache_dir/locks/$name"
}

# cached NAME COMMAND...: unless $cache_dir/NAME exists, runs COMMAND in a temporary folder and then
# renames that folder to NAME. So an interrupted run leaves no incomplete entry.
cached() {
    mark_used "$1"
    [ -d "$cache_dir/$1" ] || locked "$1" fill_cache "$@"
}

# Call this before checking that the folder exists, so that pruning cannot remove it in between.
mark_used() {
    locked usage touch --no-create "$cache_dir/$1"
}

# Removes versioned folders that have not been used for 30 days. Age is the only safe test, because
# another checkout may still need a version that this one does not.
prune_cache() {
    locked usage remove_unused
}

remove_unused() {
    local folder
    for folder in "$cache_dir"/{armhf,debian13-build,driver,initramfs,kernel,modules}-*; do
        [[ -d $folder && -n $(find "$folder" -maxdepth 0 -mtime +29) ]] || continue
        # Rename first, so that a partly deleted folder is never taken for a complete one.
        mv -T "$folder" "$folder.$BASHPID.removed"
        rm -rf --one-file-system "$folder.$BASHPID.removed"
    done
}

fill_cache() {
    local folder=$cache_dir/$1
    shift
    [ ! -d "$folder" ] || return 0
    rm -rf --one-file-system "$folder.partial"
    mkdir "$folder.partial"
    cd "$folder.partial" || return
    "$@"
    mv "$folder.partial" "$folder"
}

# quietly COMMAND...: shows the output of COMMAND only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        tail -n 60 <<<"$output" >&2
        die "failed: $*"
    }
}

# Images often come without apt's lists, and old lists name files that the mirror has dropped.
update_apt_lists() {
    flock "$source_dir/tools/need" apt-get -qq update >&2
}
