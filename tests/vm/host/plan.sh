# shellcheck shell=bash
# Reads what scenarios declare, and groups them into boots.
# shellcheck source=tests/vm/host/cache.sh
. "$(dirname "${BASH_SOURCE[0]}")/cache.sh"

boots=()                  # ROOT for the shared boot of a root, else ROOT-SCENARIO
declare -A boot_scenarios # the scenario files of each boot, one a line

check_root() {
    [[ $1 =~ ^(host|debian13|systemd)$ ]] || die "no root is called '$1'; use host, debian13 or systemd"
}

find_scenario() {
    if [ -f "$vm_dir/scenarios/$1.sh" ]; then
        echo "$vm_dir/scenarios/$1.sh"
    elif [ -f "$1" ]; then
        realpath "$1"
    else
        die "no scenario is called '$1'; --list shows them"
    fi
}

# declared WHAT FILE...: prints the arguments of that declaration in the scenarios, one on each
# line.
declared() {
    local file
    for file in "${@:2}"; do
        (
            # shellcheck source=tests/vm/guest/declarations.sh
            . "$vm_dir/guest/declarations.sh"
            # shellcheck source=/dev/null
            . "$file"
            xargs -r printf '%s\n' <<<"${declarations[$1]-}"
        )
    done
}

list_scenarios() {
    local file
    for file in "$vm_dir"/scenarios/*.sh; do
        printf '%-20s %-16s %-11s %s\n' "$(basename "$file" .sh)" "$(declared roots "$file" | xargs)" \
            "$(declared on_request "$file")" "$(sed -n '/^# shellcheck/d; /^# /{s///p;q}' "$file")"
    done
}

# plan_boots default|all ROOT|"" FILE...
plan_boots() {
    local selection=$1 only_root=$2 file name roots optional root boot own=() shared=()
    for file in "${@:3}"; do
        name=$(basename "$file" .sh)
        [[ $name =~ ^[[:alnum:]._-]+$ ]] || die "$file: use only letters, digits, '.', '_' and '-' in its name"
        roots=$(declared roots "$file")
        optional=$(declared on_request "$file")
        for root in $roots; do
            check_root "$root"
            [ "${only_root:-$root}" = "$root" ] || continue
            [[ $selection == all || ($optional != on-request && $optional != "$root") ]] || continue
            if [ "$root" = systemd ] || [ -n "$(declared own_boot "$file")" ]; then
                boot=$root-$name
                [ -v "boot_scenarios[$boot]" ] || own+=("$boot")
            else
                boot=$root
                [ -v "boot_scenarios[$boot]" ] || shared+=("$boot")
            fi
            [[ ${boot_scenarios[$boot]-} == *"$file"$'\n'* ]] || boot_scenarios[$boot]+=$file$'\n'
        done
    done
    # Start with the host's root, which is ready first, and with scenarios that need their own boot,
    # which usually take longest.
    for boot in "${own[@]}" "${shared[@]}"; do
        [[ $boot != host* ]] || boots+=("$boot")
    done
    for boot in "${own[@]}" "${shared[@]}"; do
        [[ $boot == host* ]] || boots+=("$boot")
    done
}
