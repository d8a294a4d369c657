# Builds and installs tdad-mqtt, the MQTT bridge, if libmosquitto is available.

# These files do not use libmosquitto, so that they can be tested and fuzzed without it.
mqtt_parts = static_library(
  'mqtt',
  'backoff.c',
  'command.c',
  'config.c',
  'device.c',
  'discovery.c',
  'password.c',
  'payload.c',
  'retained.c',
  'state.c',
  'uplink.c',
  include_directories: tools_includes,
  link_with: tdactl_parts,
  dependencies: core,
  build_by_default: false,
)

mosquitto = dependency('libmosquitto', version: '>= 2.0', required: get_option('mqtt'))
if not mosquitto.found()
  subdir_done()
endif

mqtt_bridge_parts = static_library(
  'mqtt-bridge',
  'bridge.c',
  'broker.c',
  'connect.c',
  'fleet.c',
  'runner.c',
  link_with: mqtt_parts,
  dependencies: [core, mosquitto],
)

mqtt_config_file = prefix / get_option('sysconfdir') / 'tdad/mqtt.conf'
programs += executable(
  'tdad-mqtt',
  'main.c',
  c_args: '-DTDAD_MQTT_CONFIG_FILE="@0@"'.format(mqtt_config_file),
  link_with: mqtt_bridge_parts,
  dependencies: [core, mosquitto],
  install: true,
)

mqtt_paths = install_paths + {'MQTT_CONFIG_FILE': mqtt_config_file}
configure_file(
  input: 'tdad-mqtt.1.in',
  output: 'tdad-mqtt.1',
  configuration: mqtt_paths,
  install_dir: get_option('mandir') / 'man1',
)
configure_file(
  input: 'tdad-mqtt.service.in',
  output: 'tdad-mqtt.service',
  configuration: mqtt_paths,
  install_dir: systemd_unit_dir,
)
install_data('mqtt.conf', install_dir: get_option('datadir') / 'tdad-mqtt')
