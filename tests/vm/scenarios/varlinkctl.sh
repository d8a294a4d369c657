# shellcheck shell=bash
# systemd's varlinkctl, which checks Varlink strictly, works as a client of the daemon.
roots debian13
packages systemd

ask() {
    varlinkctl call --json=short "$(daemon_socket)" "org.tdad.$1" "${2:-"{}"}"
}

comes_up() {
    start_bus
    start daemon env DBUS_SESSION_BUS_ADDRESS="$(bus_address)" tdad --simulate --session \
        --socket "$(daemon_socket)" --state-dir "$RIG_DIR/state"
    wait_until mentions '"LogicalAddresses":\[4\]' ask Cec.GetProperties
}

reads_info() {
    mentions 'Product: tdad' varlinkctl info "$(daemon_socket)"
    mentions 'org\.tdad\.Events' varlinkctl info "$(daemon_socket)"
}

# If introspect cannot parse an interface, it only prints a warning, so a warning is a failure here.
introspects() {
    varlinkctl introspect "$(daemon_socket)" "$1" >"$1.shown" 2>"$1.complaints"
    prints "" cat "$1.complaints"
    mentions "^interface $1\$" cat "$1.shown"
    mentions '^# ' cat "$1.shown"
}

# Validates the interface text as the daemon sent it, not as varlinkctl reformats it.
validates() {
    local json
    json=$(varlinkctl call --json=short "$(daemon_socket)" \
        org.varlink.service.GetInterfaceDescription "{\"interface\":\"$1\"}")
    json=${json#'{"description":"'}
    json=${json%'"}'}
    printf '%b' "${json//\\\"/\"}" >"$1.varlink"
    varlinkctl validate-idl "$1.varlink"
    echo 'method Broken(field: Undeclared) -> ()' >>"$1.varlink"
    fails varlinkctl validate-idl "$1.varlink"
}

calls() {
    prints '{"present":true}' ask Cec.Poll '{"address":0}'
    mentions '^\{"reply":\[4,144,[0-3]\]\}$' \
        ask Cec.Request '{"device":"hdmi0","message":[64,143],"replyOpcode":144,"timeoutMsec":5000}'
    mentions '"Model":"TDA9951"' ask Device.GetProperties
}

reports_errors() {
    fails ask Cec.Transmit '{"message":[75,143]}'
    mentions 'org\.tdad\.Error\.NotAcknowledged' ask Cec.Transmit '{"message":[75,143]}'
    fails ask Cec.Poll '{"address":256}'
    mentions 'from 0 to 255' ask Cec.Poll '{"address":256}'
}

# varlinkctl closes its connection as soon as it has sent the call.
calls_oneway() {
    varlinkctl call --oneway "$(daemon_socket)" org.tdad.Cec.Transmit '{"message":[79,160,1,2,3,4]}'
    wait_until mentions '4f:a0:01:02:03:04 ok' ask Simulator.GetWireLog
}

streams() {
    start events varlinkctl call --more --timeout=infinity --json=short "$(daemon_socket)" \
        org.tdad.Events.Subscribe '{"names":["Cec.MessageReceived"]}'
    wait_until logged events '"subscribed":true'
    ask Simulator.Send '{"message":[15,160,1,2,3,1]}'
    ask Simulator.Send '{"message":[15,160,1,2,3,2]}'
    wait_until logged events '"MessageReceived".*\[15,160,1,2,3,2\]'
    logged events '"MessageReceived".*\[15,160,1,2,3,1\]'
    stop_daemon
    fails finish events
    logged events 'org\.tdad\.Error\.Cancelled'
}

scenario() {
    local interface interfaces
    check "the daemon answers varlinkctl" comes_up
    check "info names the daemon and its interfaces" reads_info
    interfaces=$(varlinkctl list-interfaces "$(daemon_socket)")
    check "list-interfaces has org.tdad.Cec" grep -qx org.tdad.Cec <<<"$interfaces"
    for interface in $interfaces; do
        check "introspect shows $interface" introspects "$interface"
        check "validate-idl accepts $interface" validates "$interface"
    done
    check "call gives results" calls
    check "call gives errors with their messages" reports_errors
    check "call --oneway is carried out" calls_oneway
    check "call --more streams events until the daemon stops" streams
}
