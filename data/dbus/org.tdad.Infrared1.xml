<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The infrared receiver of a TDA9951. Buttons that are in a configured keymap are also reported
       by name in Input1.Key. -->
  <interface name="org.tdad.Infrared1">
    <!-- The protocols that are switched on: any of `rc5` (commands 0 to 63), `rc5-extended`
         (commands 64 to 127) and `rc6` (mode 0). -->
    <property name="Protocols" type="as" access="read"/>

    <!-- Enables the given protocols and disables the others. The choice lasts until the daemon
         reloads its configuration or restarts. -->
    <method name="SetProtocols">
      <!-- Any of `rc5`, `rc5-extended` and `rc6`. An empty list disables them all. -->
      <arg name="protocols" type="as" direction="in"/>
    </method>

    <!-- Lists the buttons of all configured keymaps. -->
    <method name="GetKeymap">
      <!-- One record for each button. `protocol`, `address` and `command` are as in Received, and
           `name` is the Linux key name, such as `KEY_UP`. -->
      <arg name="buttons" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="protocol:s address:y command:y name:s"/>
      </arg>
    </method>

    <!-- Emitted for each frame from an infrared remote. A remote repeats the frame about every 114
         ms while a button is held. -->
    <signal name="Received">
      <!-- `rc5`, which includes extended RC5, or `rc6`. -->
      <arg name="protocol" type="s">
        <annotation name="org.tdad.Values" value="rc5 rc6"/>
      </arg>
      <!-- The frame's address field, which says what kind of device the remote controls; 0 is a
           TV. -->
      <arg name="address" type="y"/>
      <!-- The frame's command field, which identifies the button. -->
      <arg name="command" type="y"/>
      <!-- The frame's toggle bit. It changes with each new press, and stays the same while a button
           is held. -->
      <arg name="toggle" type="b"/>
      <!-- When the daemon saw the frame, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>
  </interface>
</node>
