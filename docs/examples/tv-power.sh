#!/bin/sh
# Prints the TV's power status. Needs socat and jq. Usage: tv-power.sh [SOCKET]
set -eu
socket=${1:-${TDAD_SOCKET:-/run/tdad/socket}}

# call METHOD PARAMETERS: prints the results, or fails with the daemon's message.
call() {
    printf '{"method":"org.tdad.%s","parameters":%s}\0' "$1" "$2" |
        socat -t 60 - "UNIX-CONNECT:$socket" | tr -d '\0' |
        jq -n 'input | if .error then .parameters.message + "\n" | halt_error(1) else .parameters end'
}

# Without an address, the question goes to the TV.
results=$(call Cec.QueryPower '{}')
echo "$results" | jq -r .status
