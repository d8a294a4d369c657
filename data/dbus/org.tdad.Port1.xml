<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The HDMI port that carries the CEC line: its hot plug signal, the EDID of the connected
       display, and its level shifters. A device has this interface if its configuration describes a
       port, or once the daemon has found an HDMI connector. -->
  <interface name="org.tdad.Port1">
    <!-- Whether a display asserts the hot plug signal. Many TVs drop the signal in standby. If the
         daemon has no access to that signal, this says whether an EDID can be read. -->
    <property name="Connected" type="b" access="read"/>

    <!-- Whether `Power` is `on`. -->
    <property name="Powered" type="b" access="read"/>

    <!-- The mode of the port's level shifters. `on`: everything is connected. `hotplug`: 5 V and
         hot plug work, but CEC and DDC are disconnected. `off`: all of them are disconnected. A
         port without a TPD12S015A or PCA9527 in its configuration is always `on`. -->
    <property name="Power" type="s" access="read">
      <annotation name="org.tdad.Values" value="on hotplug off"/>
    </property>

    <!-- The physical address from the last valid EDID (0x1000 is 1.0.0.0), or 0xffff if there is
         none. It is kept when hot plug drops. The box uses this address unless the configuration
         sets `PhysicalAddress`. -->
    <property name="EdidAddress" type="q" access="read"/>

    <!-- The display's name from the last valid EDID. It is empty if there is none. -->
    <property name="DisplayName" type="s" access="read"/>

    <!-- The DRM connector in use, such as `card0-HDMI-A-1`. It is empty if none is used. -->
    <property name="Connector" type="s" access="read"/>

    <!-- A message that says why CEC, hot plug detection or reading the EDID does not work, and what
         to do. It is empty if there is no problem. -->
    <property name="Problem" type="s" access="read"/>

    <!-- A message about damage in the EDID that did not keep its address from being used, such as a
         wrong checksum in an extension block. It is empty if there is none. -->
    <property name="Warning" type="s" access="read"/>

    <!-- Sets the port's mode by switching the TPD12S015A and the PCA9527, and returns once they
         have settled. In any mode other than `on`, CEC messages fail with `LineDown`, including
         those that are already queued. -->
    <method name="SetPower">
      <!-- `on`, `hotplug` or `off`, as described for Power. `hotplug` needs a TPD12S015A whose
           LS_OE pin is on a GPIO. -->
      <arg name="power" type="s" direction="in"/>
    </method>

    <!-- Reads the display's EDID again, and updates EdidAddress from it. Fails with `NotFound` if
         no display is connected, and with `InvalidEdid` if the EDID is damaged. -->
    <method name="ReadEdid">
      <!-- The raw bytes of the EDID. -->
      <arg name="edid" type="ay" direction="out"/>
    </method>
  </interface>
</node>
