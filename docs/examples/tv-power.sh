#!/bin/sh
# Prints the TV's power state. Needs socat and jq. Usage: tv-power.sh [SOCKET]
set -eu
socket=${1:-/run/tdad/socket}

# call METHOD PARAMETERS: prints the results, or fails with the daemon's message.
call() {
    printf '{"method":"org.tdad.%s","parameters":%s}\0' "$1" "$2" |
        socat -t 60 - "UNIX-CONNECT:$socket" | tr -d '\0' |
        jq -n 'input | if .error then .parameters.message + "\n" | halt_error(1) else .parameters end'
}

properties=$(call Cec.GetProperties '{}')
header=$(echo "$properties" | jq '(.LogicalAddresses[0] // 15) * 16')

# Give Device Power Status (143) is answered by Report Power Status (144).
results=$(call Cec.Request "{\"message\":[$header,143],\"replyOpcode\":144,\"timeoutMsec\":5000}")
echo "$results" | jq -r '["on", "standby", "turning on", "turning off"][.reply[2]]'
