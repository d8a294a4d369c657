<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The infrared receiver of a TDA9951. Codes that a keymap names also appear on Input1. -->
  <interface name="org.tdad.Infrared1">
    <!-- The protocols that are switched on: any of `rc5` (commands 0 to 63), `rc5-extended`
         (commands 64 to 127) and `rc6` (mode 0). -->
    <property name="Protocols" type="as" access="read"/>

    <!-- Switches these protocols on and the others off, until the configuration is read again. -->
    <method name="SetProtocols">
      <arg name="protocols" type="as" direction="in"/>
    </method>

    <!-- What the configured keymaps say. -->
    <method name="GetKeymap">
      <!-- For each button: `protocol` (s), `address` (y), `command` (y) and `name` (s). -->
      <arg name="buttons" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="protocol:s address:y command:y name:s"/>
      </arg>
    </method>

    <!-- One frame from a remote. A held button repeats its frame about every 114 ms. -->
    <signal name="Received">
      <!-- `rc5`, which includes extended RC5, or `rc6`. -->
      <arg name="protocol" type="s"/>
      <arg name="address" type="y"/>
      <arg name="command" type="y"/>
      <!-- Changes with each new press. -->
      <arg name="toggle" type="b"/>
      <!-- CLOCK_MONOTONIC when it was seen, in microseconds. -->
      <arg name="usec" type="t"/>
    </signal>
  </interface>
</node>
