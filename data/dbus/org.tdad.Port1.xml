<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The HDMI port under the CEC line. A device has this interface if its configuration describes
       a port, or once an HDMI connector has been found. -->
  <interface name="org.tdad.Port1">
    <!-- Whether a display signals hot plug. Many TVs stop doing so in standby. Where nothing
         carries that signal, whether an EDID can be read. -->
    <property name="Connected" type="b" access="read"/>

    <!-- Whether `Power` is `on`. -->
    <property name="Powered" type="b" access="read"/>

    <!-- `on`; `hotplug`, with 5 V and hot plug but neither CEC nor DDC; or `off`. A port with no
         TPD12S015A or PCA9527 to switch is always `on`. -->
    <property name="Power" type="s" access="read"/>

    <!-- The physical address in the last intact EDID, or 0xffff. It outlasts a loss of hot plug.
         The device uses it unless `PhysicalAddress` is set in the configuration. -->
    <property name="EdidAddress" type="q" access="read"/>

    <!-- The display's name in that EDID; else empty. -->
    <property name="DisplayName" type="s" access="read"/>

    <!-- The DRM connector in use, such as `card0-HDMI-A-1`; else empty. -->
    <property name="Connector" type="s" access="read"/>

    <!-- What keeps CEC, hot plug or the EDID from working, and what to do about it; else empty. -->
    <property name="Problem" type="s" access="read"/>

    <!-- Switches the TPD12S015A and the PCA9527, and returns once they have settled. Unless the
         port is `on`, CEC messages fail with `LineDown`, those already waiting included. -->
    <method name="SetPower">
      <!-- `on`, `hotplug` or `off`. `hotplug` needs a TPD12S015A with LS_OE on a GPIO. -->
      <arg name="power" type="s" direction="in"/>
    </method>

    <!-- Reads the EDID afresh, and takes the address from it. Fails with `NotFound` if no display
         is connected, and with `InvalidEdid` if what it sends is damaged. -->
    <method name="ReadEdid">
      <arg name="edid" type="ay" direction="out"/>
    </method>
  </interface>
</node>
