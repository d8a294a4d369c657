<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- Acts as the TV, a remote, a finger, a cable or a fault. Only a simulated device has this
       interface. -->
  <interface name="org.tdad.Simulator1">
    <!-- Changes a setting of the chip, the wire or a device in the room, or injects a fault. -->
    <method name="Set">
      <!-- Such as `tv.power` or `fault.i2c-nack`. -->
      <arg name="name" type="s" direction="in"/>
      <arg name="value" type="s" direction="in"/>
    </method>

    <!-- A setting's value now. The devices change theirs as they obey messages. -->
    <method name="Get">
      <arg name="name" type="s" direction="in"/>
      <arg name="value" type="s" direction="out"/>
    </method>

    <!-- Every setting, sorted by name. -->
    <method name="ListSettings">
      <!-- Each has the strings `name`, `value`, `allowed` and `help`. -->
      <arg name="settings" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="name:s value:s allowed:s help:s"/>
      </arg>
    </method>

    <!-- Puts a message on the wire as the device in its header, and returns once it has been
         acknowledged. It fails as `Cec1.Transmit` would, with `NotAcknowledged` for example. -->
    <method name="Send">
      <!-- 1 to 16 bytes, header first. -->
      <arg name="message" type="ay" direction="in"/>
    </method>

    <!-- Presses a key on the TV's remote, which the TV forwards to the device on its current
         input. Returns at once; fails with `NoEffect` if the TV is off or knows of no such
         device. -->
    <method name="PressTvKey">
      <!-- A CEC user control code, such as 1 for up. -->
      <arg name="code" type="y" direction="in"/>
      <!-- How long the key is held, up to an hour; 0 for a tap. -->
      <arg name="holdMsec" type="u" direction="in"/>
    </method>

    <!-- Presses a key on an infrared remote that points at a TDA9951. The toggle bit flips, and
         the frame repeats every 114 ms while the key is held. Returns at once. -->
    <method name="PressInfrared">
      <!-- `rc5` or `rc6`. -->
      <arg name="protocol" type="s" direction="in"/>
      <!-- Up to 31 for RC5. -->
      <arg name="address" type="y" direction="in"/>
      <!-- Up to 127 for RC5. -->
      <arg name="command" type="y" direction="in"/>
      <!-- How long the key is held, up to an hour; 0 for one frame. -->
      <arg name="holdMsec" type="u" direction="in"/>
    </method>

    <!-- Sends one infrared frame with the given toggle bit to a TDA9951. -->
    <method name="SendInfrared">
      <!-- `rc5` or `rc6`. -->
      <arg name="protocol" type="s" direction="in"/>
      <arg name="address" type="y" direction="in"/>
      <arg name="command" type="y" direction="in"/>
      <arg name="toggle" type="b" direction="in"/>
    </method>

    <!-- Presses a key on a TDA9951's panel and lets go later. Returns at once. -->
    <method name="PressPanelKey">
      <!-- 1 to 10. -->
      <arg name="key" type="y" direction="in"/>
      <!-- How long the key is held, up to an hour; 0 for a tap. The chip ignores a contact of
           less than 20 ms. -->
      <arg name="holdMsec" type="u" direction="in"/>
    </method>

    <!-- Holds a panel key down, or lets go of it. -->
    <method name="SetPanelKey">
      <!-- 1 to 10. -->
      <arg name="key" type="y" direction="in"/>
      <arg name="pressed" type="b" direction="in"/>
    </method>

    <!-- Lets time pass for the whole daemon as fast as the machine can, with every timer on the
         way. -->
    <method name="AdvanceTime">
      <!-- Up to 40 days. -->
      <arg name="usec" type="t" direction="in"/>
    </method>

    <!-- Skips time at once. Timers that were due on the way fire late, once each. -->
    <method name="JumpTime">
      <!-- Up to 100 years. -->
      <arg name="usec" type="t" direction="in"/>
    </method>

    <!-- The rules of the data sheets that the daemon has broken; the last 100 times. -->
    <method name="GetViolations">
      <arg name="violations" type="as" direction="out"/>
    </method>

    <!-- Forgets the violations. -->
    <method name="ClearViolations"/>

    <!-- The latest attempts at a CEC frame, the oldest first. -->
    <method name="GetWireLog">
      <!-- Such as `40:04 ok` or `44 nack`. -->
      <arg name="lines" type="as" direction="out"/>
    </method>

    <!-- The latest I2C transfers to the chip, the oldest first. -->
    <method name="GetI2cLog">
      <!-- Such as `write 03:40` or `write 00 read 40`. -->
      <arg name="lines" type="as" direction="out"/>
    </method>

    <!-- Empties the wire log and the I2C log. -->
    <method name="ClearLogs"/>

    <!-- A TDA9951's display shows something else. -->
    <signal name="DisplayChanged">
      <!-- The segment bytes of each grid in turn; zeros while the display is off. -->
      <arg name="data" type="ay"/>
    </signal>
  </interface>
</node>
