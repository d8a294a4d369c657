# shellcheck shell=bash
# The cache of downloads and of what is built from them, and what all host scripts share.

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

# A short name for the contents of some files.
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

# cached NAME COMMAND...: has COMMAND fill its working folder, unless $cache_dir/NAME exists. The
# folder gets that name only once it is complete, so an interrupted run leaves nothing to trust.
cached() {
    mark_used "$1"
    [ -d "$cache_dir/$1" ] || locked "$1" fill_cache "$@"
}

# Call it before looking whether the folder exists, so that pruning cannot take it in between.
mark_used() {
    locked usage touch --no-create "$cache_dir/$1"
}

# Removes the folders that come in versions, once nothing has used them for 30 days. Another
# checkout may still want a version that this one has left behind, so only age can tell.
prune_cache() {
    locked usage remove_unused
}

remove_unused() {
    local folder
    for folder in "$cache_dir"/{armhf,debian13-build,driver,initramfs,kernel,modules}-*; do
        [[ -d $folder && -n $(find "$folder" -maxdepth 0 -mtime +29) ]] || continue
        # Half a folder must not keep its name.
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
