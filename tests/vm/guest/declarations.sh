# shellcheck shell=bash
# What a scenario can say about itself. Both the host and the guest read these.

declare -gA declarations=([roots]=host [time_limit]=120)

roots() { declarations[roots]=$*; }
packages() { declarations[packages]+=" $*"; }
programs() { declarations[programs]+=" $*"; }
time_limit() { declarations[time_limit]=$1; }
on_request() { declarations[on_request]=${1:-on-request}; }
own_boot() { declarations[own_boot]=yes; }
