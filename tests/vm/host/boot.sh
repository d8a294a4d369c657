# shellcheck shell=bash
# Prepares one guest, boots it, and turns its results into TAP lines without numbers.
# shellcheck disable=SC2154 # tests/vm/run and kernel.sh set the folders

# The time allowed for booting and powering off, even on a busy host.
boot_seconds=240

# The packages that the scripts in tests/vm/guest need.
base_packages=(dbus-daemon kmod systemd v4l-utils)
base_programs=(tdad tdad-sim)
systemd_packages=(dbus udev)

build_on_host() {
    local packages
    mapfile -t packages <"$source_dir/tools/build-packages.txt"
    need "${packages[@]}"
    [ -e "$build_dir/build.ninja" ] || quietly meson setup "$build_dir" "$source_dir"
    # Regenerate the build files first, because meson looks up target names before it runs ninja.
    quietly ninja -C "$build_dir" build.ninja
    quietly meson compile -C "$build_dir" "${@/%/:executable}"
}

# Prints which system provides a root's files: host or debian13.
system_of() {
    [[ $1 == host* ]] && echo host || echo debian13
}

# prepare_system host|debian13: installs and builds what all the boots on it need.
prepare_system() {
    local boot files packages=("${base_packages[@]}") programs=("${base_programs[@]}")
    for boot in "${boots[@]}"; do
        [ "$(system_of "$boot")" = "$1" ] || continue
        mapfile -t files < <(printf %s "${boot_scenarios[$boot]}")
        mapfile -t -O ${#packages[@]} packages < <(declared packages "${files[@]}")
        mapfile -t -O ${#programs[@]} programs < <(declared programs "${files[@]}")
        [[ $boot != systemd* ]] || packages+=("${systemd_packages[@]}")
    done
    mapfile -t packages < <(printf '%s\n' "${packages[@]}" | sort -u)
    if [ "$1" = host ]; then
        need "${packages[@]}"
        build_on_host "${programs[@]}"
    else
        "$vm_dir/debian13" need "${packages[@]}"
        "$vm_dir/debian13" build "${programs[@]}"
    fi
}

# Fills the work folder, which is the only host folder that the guest can write to.
prepare_boot() {
    local root=${1%%-*} work=$logs_dir/$1 root_path=/ build_path=$build_dir files programs program file
    mapfile -t files < <(printf %s "${boot_scenarios[$1]}")
    mapfile -t programs < <(declared programs "${files[@]}")
    programs+=("${base_programs[@]}")
    [ "$root" = host ] || root_path=$("$vm_dir/debian13" path) build_path=$("$vm_dir/debian13" build-path)

    rm -rf "$work"
    mkdir -p "$work"/{bin,scenarios}
    printf '%s\n' "$root_path" "$build_path" >"$work/shares"
    for program in "${programs[@]}"; do
        find "$build_path" \( -name vm-logs -o -path "$build_path/install" \) -prune \
            -o -type f -executable \( -name "$program" -o -name "lib$program.so" \) \
            -exec cp -t "$work/bin" {} +
    done
    for file in "${files[@]}"; do
        cp "$file" "$work/scenarios/$(basename "$file" .sh).sh"
        run_prepare_hook "$file" "$root" "$work"
    done
}

run_prepare_hook() (
    # shellcheck source=tests/vm/guest/declarations.sh
    . "$vm_dir/guest/declarations.sh"
    # shellcheck source=/dev/null
    . "$1"
    cd "$source_dir" || exit
    [ "$(type -t prepare)" != function ] || RIG_ROOT=$2 RIG_WORK=$3 prepare
)

# start_qemu ROOT WORK SECONDS. The first serial port is the console, the second carries results.
start_qemu() {
    local shares=() paths share
    mapfile -t paths <"$2/shares"
    for share in "root:${paths[0]}" "build:${paths[1]}" "source:$source_dir" "kernel:$kernel_dir" \
        "modules:$modules_dir" "work:$2"; do
        local tag=${share%%:*} path=${share#*:} mode=readonly=on
        [ "$tag" != work ] || mode=readonly=off
        shares+=(-virtfs "local,mount_tag=$tag,path=${path//,/,,},security_model=none,multidevs=remap,$mode")
    done
    # With -icount, the guest's clock counts instructions while it works and real time while it
    # idles. So neither emulation nor a busy host makes a program miss a deadline.
    timeout --foreground -k 5 "$3" qemu-system-x86_64 -nodefaults -no-user-config -no-reboot \
        -accel tcg -icount shift=0,sleep=on -m 1024 -nic none -display none -device bochs-display,romfile= \
        -kernel "$kernel_dir/vmlinux" -initrd "$initramfs_dir/initramfs" \
        -append "console=ttyS0 loglevel=5 panic=-1 oops=panic mitigations=off cryptomgr.notests RIG_ROOT=$1" \
        -serial "file:$2/console.log" -serial stdio "${shares[@]}" </dev/null 2>"$2/qemu.log"
}

# Prefixes each result with its root and scenario, and records which scenarios ran to their end.
translate_results() {
    local root=$1 work=$2 line name=$1 results=0
    while IFS= read -r line; do
        line=${line%$'\r'}
        case $line in
        "begin "*) name=$root/${line#begin } results=0 ;;
        "ok - "* | "not ok - "*)
            echo "${line%% - *} - $name: ${line#* - }"
            results=$((results + 1))
            ;;
        end)
            [ $results -gt 0 ] || echo "not ok - $name: it checks something"
            touch "$work/scenarios/${name#*/}.ended"
            ;;
        *) echo "# $name: ${line#\# }" ;;
        esac
    done
}

run_boot() {
    local root=${1%%-*} work=$logs_dir/$1 seconds=$boot_seconds file status=0 problem=
    for file in "$work"/scenarios/*.sh; do
        # The guest enforces the limit by its own clock, which may run much slower than the host's.
        seconds=$((seconds + 4 * $(declared time_limit "$file")))
    done
    start_qemu "$root" "$work" "$seconds" | translate_results "$root" "$work" || status=$?
    rm -r "${work:?}/bin"

    case $status in
    0) ;;
    124 | 137) problem="was stopped after $seconds s" ;;
    *) problem="failed: QEMU's exit status is $status" ;;
    esac
    [ -z "$problem" ] || echo "not ok - $1: the guest powers off"
    for file in "$work"/scenarios/*.sh; do
        [ ! -e "${file%.sh}.ended" ] || continue
        echo "not ok - $root/$(basename "$file" .sh): it runs to its end"
        problem=${problem:-died early}
    done
    [ -n "$problem" ] || return 0
    echo "# $1: the guest $problem"
    # Leave out register dumps and unreliable stack frames, so that a kernel oops fits in the
    # output.
    { grep -hvE ' \? |\b(R[0-9A-Z]{2}|CR2|[CF]S|Code): +[0-9a-f]{2,}( |$)' "$work"/{console,qemu}.log || true; } |
        tail -n 60 | tr -d '\r' | sed "s/^/# $1: /"
}
