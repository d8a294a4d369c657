# Lists the tests of tdad-mqtt by suite, and builds its benchmark's programs.
mqtt_tests = {'unit': ['parsers'], 'link_with': [mqtt_parts]}
if mosquitto.found()
  mqtt_tests += {
    'programs': [
      'control',
      'discovery',
      'fleet',
      'restarts',
      'stalls',
    ],
    'link_with': [
      mqtt_bridge_parts,
      static_library('mqtt-rig', 'rig.c', dependencies: support),
    ],
  }

  # These are not tests: tools/bench runs them.
  executable('bench-bare', 'bench-bare.c', dependencies: mosquitto)
  executable(
    'bench-fleet',
    'bench-fleet.c',
    '../bench/samples.c',
    dependencies: [support, mosquitto],
  )
endif
test_folders += {'mqtt': mqtt_tests}
