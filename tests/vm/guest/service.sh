# shellcheck shell=bash
# The packaged service in the systemd root. The scenario's `prepare` runs tests/vm/package.

# After this, the commands tdad and tdactl run the package's programs.
install_package() {
    rm -f /run/rig/bin/{tdad,tdactl}
    hash -r
    dpkg --force-unsafe-io --install /rig/work/tdad.deb
}

# configure_service [KEY=VALUE...]: as print_config; returns once the device is ready.
configure_service() {
    print_config "$@" >/etc/tdad/tdad.conf
    systemctl reload tdad
    wait_until mentions 'hdmi0: TDA995[01] ready$' service_property StatusText
}

# service_property NAME [UNIT]
service_property() {
    systemctl show --value --property "$1" "${2:-tdad.service}"
}

# as USER COMMAND...
as() {
    setpriv --reuid "$1" --regid "$1" --init-groups "${@:2}"
}

# system_call INTERFACE METHOD [SIGNATURE ARGUMENT...]: `call` on the system bus, as $AS or root.
system_call() {
    as "${AS:-root}" busctl -- call org.tdad /org/tdad/hdmi0 "org.tdad.$1" "${@:2}"
}

# Asks the TV for its physical address through the service.
service_works() {
    prints "ay 5 15 132 0 0 0" system_call Cec1 Request ayyu 2 0x40 0x83 0x84 5000
}
