# shellcheck shell=bash
# Tests tdad-pulse8's systemd units: their sandboxes, who may open the terminal, and restarts.
roots systemd
packages cec-utils inputattach
programs tdad-pulse8
on_request

link=/run/tdad-pulse8/one/tty

install_units() {
    local folder=/rig/source/tools/pulse8
    cp -L "$(command -v tdad-pulse8)" /usr/bin
    sed 's|@BINDIR@|/usr/bin|' "$folder/tdad-pulse8@.service.in" >/etc/systemd/system/tdad-pulse8@.service
    cp "$folder/tdad-pulse8-attach@.service" /etc/systemd/system
    groupadd --system tdad
    mkdir /run/tdad
    ln "$(daemon_socket)" /run/tdad/socket
    chgrp tdad /run/tdad/socket
    systemctl daemon-reload
}

# ask_tv OPTION...: queries the TV as the user nobody, with the groups that these setpriv options
# give.
ask_tv() {
    setpriv --reuid nobody --regid nogroup "$@" cec-client -s -d 1 "$link" <<<'pow 0'
}

serves_the_group() {
    systemctl start tdad-pulse8@one
    prints 'tdad 660' stat -L -c '%G %a' "$link"
    mentions 'power status: standby' ask_tv --groups tdad
    prints 'tdad 660' stat -L -c '%G %a' "$link"
    mentions 'Permission denied' ask_tv --clear-groups
}

node_works() {
    mentions 'pwr-state: standby' cec-ctl -d0 --playback --to 0 --give-device-power-status
}

attaches() {
    systemctl start tdad-pulse8-attach@two
    wait_until node_works
}

comes_back() {
    local before
    before=$(systemctl show --value -p MainPID tdad-pulse8-attach@two)
    systemctl kill --signal KILL tdad-pulse8@two
    wait_until fails test -e "/proc/$before"
    wait_until node_works
}

leaves_nothing() {
    systemctl stop tdad-pulse8@{one,two}
    wait_until fails test -e /dev/cec0
    fails test -L "$link"
    wait_for_property Cec1 ClaimedAddresses 0
}

scenario() {
    start_simulator
    start_daemon AutoScan=no
    install_units
    check "a member of tdad can use the terminal, and nobody else" serves_the_group
    check "the attach unit gives a working /dev/cec0" attaches
    check "both come back after the bridge is killed" comes_back
    check "stopping the bridge removes the node and the link" leaves_nothing
    note "$(journalctl --no-pager --quiet --output cat --unit 'tdad-pulse8*')"
}
