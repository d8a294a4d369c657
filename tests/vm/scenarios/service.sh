# shellcheck shell=bash
# Tests the Debian package under systemd: its sandbox, who may use it, reloads and restarts.
roots systemd
packages acl inputattach tzdata
time_limit 400

prepare() {
    tests/vm/package "$RIG_WORK"
}

journal() {
    journalctl --sync
    journalctl --no-pager --quiet --output cat "$@"
}

starts() {
    journal --unit tdad.service | grep -c '^Starting'
}

waits_for_a_device() {
    prints active systemctl is-active tdad.service
    mentions 'no device is configured' service_property StatusText
    mentions 'no device is configured' journal --unit tdad --priority warning
    for _ in {1..7}; do
        mentions 'has no device' tdactl poll 0
        mentions 'Unknown(Object|Method)|does not exist' system_call Cec1 Poll y 0
    done
    prints 1 starts
    prints "" systemctl list-units --failed --no-legend 'tdad*'
}

units_are_clean() {
    prints "" sh -c 'cd /usr/lib/systemd/system; systemd-analyze verify --man=no tdad*.s[eo]* 2>&1'
    prints "" udevadm verify --no-summary /usr/lib/udev/rules.d/70-tdad.rules
}

is_hardened() {
    systemd-analyze security --threshold=15 --no-pager tdad.service >exposure
    note "$(tail -n 1 exposure)"
}

drives_the_chip() {
    local process
    configure_service AutoScan=no Connector=none
    process=/proc/$(service_property MainPID)
    service_works
    prints /usr/bin/tdad readlink "$process/exe"
    prints tdad stat -c %U "$process"
    mentions 'CapBnd:.0{16}' cat "$process/status"
    mentions 'Seccomp:.2' cat "$process/status"
    mentions /dev/i2c-1 ls -l "$process/fd"
    mentions /dev/gpiochip0 ls -l "$process/fd"
    prints 's ""' busctl get-property org.tdad /org/tdad/hdmi0 org.tdad.Device1 InterruptProblem
    fails mentions 'adjtimex|hdmi0: .*permitted' journal --unit tdad
}

has_no_simulator() {
    configure_service AutoScan=no Connector=none Simulate=tv.present=no
    busctl introspect org.tdad /org/tdad/hdmi0 >interfaces
    grep -q org.tdad.Device1 interfaces
    fails grep Simulator interfaces
    fails system_call Simulator1 GetViolations
    fails tdactl call Simulator1.GetViolations
}

# Opens the node as a process of the service would: in its control group, and as its user.
service_can_open() (
    echo $BASHPID >/sys/fs/cgroup/system.slice/tdad.service/cgroup.procs
    as tdad dd if="$1" count=0 status=none
)

opens_only_its_nodes() {
    service_can_open /dev/i2c-1
    fails as tdad dd if=/dev/i2c-3 count=0
    fails as member dd if=/dev/i2c-1 count=0
    chmod 666 /dev/i2c-3
    mentions 'not permitted' service_can_open /dev/i2c-3
    chmod 600 /dev/i2c-3
}

grants_without_complaint() {
    journal --identifier tdad-nodes >granting
    grep -q '^tdad may open: .*/dev/i2c-2' granting
    fails grep -v '^tdad may open:' granting
}

member_is_served() {
    AS=member service_works
    as member tdactl --socket /run/tdad/socket poll 0
}

outsider_is_refused() {
    local owner
    AS=outsider mentions 'Access denied' system_call Cec1 Poll y 0
    read -r _ owner < <(busctl call org.freedesktop.DBus / org.freedesktop.DBus GetNameOwner s org.tdad)
    mentions 'Access denied' as outsider busctl get-property "${owner//\"/}" /org/tdad/hdmi0 org.tdad.Device1 State
    mentions 'may not talk to tdad' as outsider tdactl --socket /run/tdad/socket poll 0
    mentions 'Permission denied' as outsider varlinkctl info /run/tdad/socket
}

say_on_the_bus() {
    busctl emit /org/example org.example.Marker "$1"
    logged member "member=$1" && logged outsider "member=$1"
}

# If dbus-monitor is not allowed to become a monitor, it listens as an ordinary client. The marker
# signals prove that both users were listening the whole time.
only_the_member_hears() {
    start member as member dbus-monitor --system type=signal
    start outsider as outsider dbus-monitor --system type=signal
    start events as member tdactl --socket /run/tdad/socket monitor
    wait_until say_on_the_bus Before
    sim send=04:44:27
    wait_until logged member 'string "released"'
    logged member 'KEY_(NUMERIC_)?7'
    wait_until logged events 'KEY_(NUMERIC_)?7'
    wait_until say_on_the_bus After
    fails logged outsider 'path=/org/tdad'
    fails mentions 'KEY_|44:27' journal --unit tdad
}

reload_opens_more() {
    local pid
    pid=$(service_property MainPID)
    modprobe uinput
    configure_service AutoScan=no PhysicalAddress=auto DdcBus=2 Uinput=yes
    wait_until mentions 'keys go to' journal TDAD_DEVICE=hdmi0
    wait_until prints "q 4096" busctl get-property org.tdad /org/tdad/hdmi0 org.tdad.Cec1 PhysicalAddress
    configure_service AutoScan=no Connector=none
    fails service_can_open /dev/i2c-2
    fails as tdad dd if=/dev/uinput count=0
    prints "$pid" service_property MainPID
    [ ! -e events.status ]
}

bad_reload_is_reported() {
    cp /etc/tdad/tdad.conf good.conf
    echo Address=0x99 >>/etc/tdad/tdad.conf
    fails systemctl reload tdad
    mentions 'tdad.conf:[0-9]+: Address=0x99' journal --unit tdad --priority err
    service_works
    cp good.conf /etc/tdad/tdad.conf
}

chip_list_follows_reloads() {
    prints "/dev/i2c-1 0x34" cat /run/tdad-config/chips
    fails as tdad touch /run/tdad-config/chips
    fails as tdad touch /run/tdad-config/other
    { cat good.conf && printf '[Device b]\nBus=1\nAddress=0x35\nConnector=none\n'; } >/etc/tdad/tdad.conf
    systemctl reload tdad
    grep -x "/dev/i2c-1 0x35" /run/tdad-config/chips
    configure_service AutoScan=no Connector=none
    prints "/dev/i2c-1 0x34" cat /run/tdad-config/chips
}

# The default configuration names bus 1, and the one in TDAD_OPTIONS names bus 3.
options_choose_the_nodes() {
    local drop_ins=/run/systemd/system/tdad.service.d
    print_config Bus=3 InterruptLine= AutoScan=no Connector=none >/etc/tdad/other.conf
    echo 'TDAD_OPTIONS=--config /etc/tdad/other.conf' >/etc/tdad/options
    mkdir -p $drop_ins
    printf '[Service]\nEnvironmentFile=/etc/tdad/options\n' >$drop_ins/options.conf
    systemctl daemon-reload
    systemctl reset-failed tdad.service
    systemctl restart tdad
    wait_until mentions 'hdmi0: TDA9950 ready$' service_property StatusText
    prints "/dev/i2c-3 0x34" cat /run/tdad-config/chips
    # This is what udev does when a node appears.
    systemctl restart tdad-nodes
    service_can_open /dev/i2c-3
    fails service_can_open /dev/i2c-1
    rm $drop_ins/options.conf /etc/tdad/options /etc/tdad/other.conf
    systemctl daemon-reload
    systemctl restart tdad
    wait_until service_works
    fails service_can_open /dev/i2c-3
}

port_is_connected() {
    prints "b $1" busctl get-property org.tdad /org/tdad/hdmi0 org.tdad.Port1 Connected
}

# The daemon does not poll while nothing is connected, so this passes only if the uevent arrives.
hears_of_drm_hot_plug() {
    local status=/sys/class/drm/card0-Virtual-1/status
    modprobe bochs
    echo off >$status
    configure_service AutoScan=no Connector=Virtual-1
    wait_until prints 's "card0-Virtual-1"' busctl get-property org.tdad /org/tdad/hdmi0 org.tdad.Port1 Connector
    port_is_connected false
    echo detect >$status
    echo change >/sys/class/drm/card0/uevent
    wait_until port_is_connected true
    configure_service AutoScan=no Connector=none
}

finds_a_late_bus() {
    systemctl stop tdad
    remove_part box
    systemctl start tdad
    mentions 'hdmi0: unreachable \(.*/dev/i2c-1' service_property StatusText
    restore_part box
    WAIT_SECONDS=60 wait_until service_works
}

has_restarted() {
    [ "$(service_property NRestarts)" = "$1" ] && systemctl is-active tdad
}

# comes_back SIGNAL
comes_back() {
    local restarts alarms pid
    pid=$(service_property MainPID)
    restarts=$(service_property NRestarts)
    tdactl clock set now
    system_call Clock1 SetAlarm sxs "before-$1" $(($(date +%s) + 86400)) wake
    alarms=$(tdactl --json alarm)
    [[ $alarms == *"before-$1"* ]]
    kill -s "$1" "$pid"
    # Polling systemd until the watchdog fires would take minutes under emulation.
    timeout 60 tail --pid "$pid" --follow /dev/null
    wait_until has_restarted $((restarts + 1))
    service_works
    prints "$alarms" tdactl --json alarm
    fails prints unset sim rtc.alarm
}

# is_activated COMMAND...: the command makes systemd start the stopped service.
is_activated() {
    systemctl stop tdad.service
    systemctl reset-failed tdad.service
    test -S /run/tdad/socket
    "$@"
    systemctl is-active tdad.service
}

bad_file_does_not_loop() {
    local before
    systemctl stop tdad.service
    systemctl reset-failed tdad.service
    echo Address=0x99 >>/etc/tdad/tdad.conf
    before=$(starts)
    fails tdactl --socket /run/tdad/socket poll 0
    wait_until systemctl is-failed tdad.service
    wait_until prints listening service_property SubState tdad.socket
    prints 78 service_property ExecMainStatus
    mentions Address=0x99 service_property StatusText
    cp good.conf /etc/tdad/tdad.conf
    tdactl --socket /run/tdad/socket poll 0
    prints $((before + 2)) starts
}

sets_the_system_clock() {
    prints disabled sh -c 'systemctl is-enabled tdad-clock || true'
    system_call Clock1 SetTime x "$(date -d 2033-05-04 +%s)"
    systemctl start tdad-clock
    prints 2033-05-04 date +%F
}

upgrades() {
    local pid
    pid=$(service_property MainPID)
    install_package
    fails prints "$pid" service_property MainPID
    systemctl is-active tdad.service
    systemctl is-active tdad.socket
    service_works
    mentions before-KILL tdactl alarm
}

purges() {
    local process
    process=/proc/$(service_property MainPID)
    test -d "$process"
    dpkg --purge tdad
    fails test -d "$process"
    fails ls -d /etc/tdad/tdad.conf
    fails ls -d /var/lib/tdad
    fails ls -d /run/tdad-config
}

scenario() {
    start_simulator
    install_package
    useradd --user-group --groups tdad member
    useradd --user-group outsider
    check "with no device, it says so and starts once" waits_for_a_device
    check "systemd-analyze and udevadm report no problem" units_are_clean
    check "the sandboxed service drives the chip" drives_the_chip
    check "systemd-analyze security gives 1.5 or less" is_hardened
    check "Simulator1 is not there" has_no_simulator
    check "only the service opens the hardware, and only what is configured" opens_only_its_nodes
    check "a member uses busctl and the socket" member_is_served
    check "an outsider is refused on both" outsider_is_refused
    check "a key reaches the member, and neither the outsider nor the journal" only_the_member_hears
    check "a reload grants and takes back nodes, and keeps clients" reload_opens_more
    check "granting logs the nodes and nothing else" grants_without_complaint
    check "a reload of a bad file fails, and the old one stays" bad_reload_is_reported
    check "the list of chips is root's alone, and follows reloads" chip_list_follows_reloads
    check "DRM hot plug gets into the sandbox" hears_of_drm_hot_plug
    check "a bus that appears later is granted" finds_a_late_bus
    check "after SIGKILL it is back, with its alarms" comes_back KILL
    check "after SIGSTOP it is back, with its alarms" comes_back STOP
    check "it was the watchdog that noticed" mentions 'Watchdog timeout' journal --unit tdad
    check "the socket starts it" is_activated as member tdactl --socket /run/tdad/socket poll 0
    AS=member check "the bus starts it" is_activated service_works
    check "with a bad file, each client causes one start attempt" bad_file_does_not_loop
    check "a --config in TDAD_OPTIONS decides which nodes are granted" options_choose_the_nodes
    check "an upgrade restarts it, with its configuration and alarms" upgrades
    check "tdad-clock.service sets the system clock" sets_the_system_clock
    check "purging stops it and leaves no state" purges
}
