<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- One stream of named keys, from the TV's remote, an infrared remote and the front panel.
       Every device has this interface. -->
  <interface name="org.tdad.Input1">
    <!-- A key has gone down, is still held, or has come up. Every press is followed by a release,
         even if the chip enters Standby or stops answering in between. -->
    <signal name="Key">
      <!-- `cec`, `infrared` or `panel`. -->
      <arg name="source" type="s"/>
      <!-- A Linux key name, such as `KEY_UP`. -->
      <arg name="name" type="s"/>
      <!-- `pressed`, `repeated` or `released`. -->
      <arg name="state" type="s"/>
      <!-- CLOCK_MONOTONIC when it was seen, in microseconds. -->
      <arg name="usec" type="t"/>
    </signal>
  </interface>
</node>
