# Installs the daemon's D-Bus policy and its activation file.

# The system bus looks for services under /usr/local, but not for policies.
policy_dir = get_option('dbus_policy_dir')
if policy_dir == ''
  policy_dir = (prefix == '/usr/local' ? '/etc' : get_option('datadir')) / 'dbus-1/system.d'
endif

install_data('org.tdad.conf', install_dir: policy_dir)
install_data('org.tdad.service', install_dir: get_option('datadir') / 'dbus-1/system-services')
