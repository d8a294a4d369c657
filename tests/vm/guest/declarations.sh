# shellcheck shell=bash
# The declarations that a scenario can make, such as its time limit. Host and guest both read them.

declare -gA declarations=([roots]=host [time_limit]=120)

roots() { declarations[roots]=$*; }
packages() { declarations[packages]+=" $*"; }
programs() { declarations[programs]+=" $*"; }
time_limit() { declarations[time_limit]=$1; }
on_request() { declarations[on_request]=${1:-on-request}; }
own_boot() { declarations[own_boot]=yes; }
