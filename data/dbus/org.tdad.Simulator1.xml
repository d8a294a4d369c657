<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- Controls the simulation behind a simulated device. A client can send messages as the TV,
       press remote and panel keys, unplug the cable, inject faults and advance time. Only a
       simulated device has this interface. -->
  <interface name="org.tdad.Simulator1">
    <!-- Changes a setting of the simulated chip, CEC line, TV or amplifier, or injects a fault. -->
    <method name="Set">
      <!-- A name from ListSettings, such as `tv.power` or `fault.i2c-nack`. -->
      <arg name="name" type="s" direction="in"/>
      <!-- The new value, as text. ListSettings gives the allowed values. -->
      <arg name="value" type="s" direction="in"/>
    </method>

    <!-- Returns the current value of a setting. The simulated devices change their own settings,
         such as `tv.power`, when they obey messages. -->
    <method name="Get">
      <!-- A name from ListSettings. -->
      <arg name="name" type="s" direction="in"/>
      <arg name="value" type="s" direction="out"/>
    </method>

    <!-- Lists every setting, sorted by name. -->
    <method name="ListSettings">
      <!-- One record for each setting, with its `name`, its current `value`, a description of the
           `allowed` values, and a line of `help`. -->
      <arg name="settings" type="aa{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="name:s value:s allowed:s help:s"/>
      </arg>
    </method>

    <!-- Sends a message on the simulated CEC line as if it came from the sender in its header, and
         returns once it has been acknowledged. It fails with the same errors as `Cec1.Transmit`,
         such as `NotAcknowledged`. -->
    <method name="Send">
      <!-- The frame to send: 1 to 16 bytes, header first. -->
      <arg name="message" type="ay" direction="in"/>
    </method>

    <!-- Presses a key on the simulated TV's remote. The TV forwards the key to the device on its
         current input. Returns without waiting for the release. Fails with `NoEffect` if the TV is
         off or knows of no device on that input. -->
    <method name="PressTvKey">
      <!-- A CEC user control code, such as 1 for up. -->
      <arg name="code" type="y" direction="in"/>
      <!-- How long to hold the key, in milliseconds, up to an hour. 0 is a short press. -->
      <arg name="holdMsec" type="u" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Presses a button on a simulated infrared remote. Each call flips the toggle bit, and the
         frame repeats every 114 ms while the button is held. Returns without waiting for the
         release. Fails with `NotSupported` on a TDA9950. -->
    <method name="PressInfrared">
      <!-- `rc5` or `rc6`. -->
      <arg name="protocol" type="s" direction="in"/>
      <!-- The frame's address field; at most 31 for RC5. -->
      <arg name="address" type="y" direction="in"/>
      <!-- The frame's command field; at most 127 for RC5. -->
      <arg name="command" type="y" direction="in"/>
      <!-- How long to hold the button, in milliseconds, up to an hour. 0 sends one frame. -->
      <arg name="holdMsec" type="u" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Sends exactly one infrared frame to the simulated chip. Fails with `NotSupported` on a
         TDA9950. -->
    <method name="SendInfrared">
      <!-- `rc5` or `rc6`. -->
      <arg name="protocol" type="s" direction="in"/>
      <!-- The frame's address field; at most 31 for RC5. -->
      <arg name="address" type="y" direction="in"/>
      <!-- The frame's command field; at most 127 for RC5. -->
      <arg name="command" type="y" direction="in"/>
      <!-- The frame's toggle bit. -->
      <arg name="toggle" type="b" direction="in"/>
    </method>

    <!-- Presses a simulated front panel key, and releases it after `holdMsec`. Returns without
         waiting for the release. Fails with `NotSupported` on a TDA9950. -->
    <method name="PressPanelKey">
      <!-- The key's number, from 1 to 10. -->
      <arg name="key" type="y" direction="in"/>
      <!-- How long to hold the key, in milliseconds, up to an hour. 0 is a short press that the
           chip detects. The chip ignores a press of less than 20 ms. -->
      <arg name="holdMsec" type="u" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Presses or releases a simulated front panel key. The key stays in that state. Fails with
         `NotSupported` on a TDA9950. -->
    <method name="SetPanelKey">
      <!-- The key's number, from 1 to 10. -->
      <arg name="key" type="y" direction="in"/>
      <!-- True to press the key, false to release it. -->
      <arg name="pressed" type="b" direction="in"/>
    </method>

    <!-- Advances simulated time for the whole daemon as fast as the machine can. Every timer that
         is due in the interval fires in order, at its own simulated time. -->
    <method name="AdvanceTime">
      <!-- The interval in microseconds, up to 40 days. -->
      <arg name="usec" type="t" direction="in"/>
    </method>

    <!-- Advances simulated time in a single step. Every timer that was due in the interval fires
         once, at the end of it. -->
    <method name="JumpTime">
      <!-- The interval in microseconds, up to 100 years. -->
      <arg name="usec" type="t" direction="in"/>
    </method>

    <!-- Lists the last 100 occasions on which the simulator saw the daemon break a rule of the data
         sheets. -->
    <method name="GetViolations">
      <!-- One line of text for each violation. -->
      <arg name="violations" type="as" direction="out"/>
    </method>

    <!-- Empties the list that GetViolations returns. -->
    <method name="ClearViolations"/>

    <!-- Lists the most recent attempts to send a frame on the simulated CEC line, oldest first. -->
    <method name="GetWireLog">
      <!-- Each line has the frame in hex and the result, such as `40:04 ok` or `44 nack`. -->
      <arg name="lines" type="as" direction="out"/>
    </method>

    <!-- Lists the most recent I2C transfers to the simulated chip, oldest first. -->
    <method name="GetI2cLog">
      <!-- Each line has the bytes written and read in hex, such as `write 03:40` or `write 00 read
           40`. -->
      <arg name="lines" type="as" direction="out"/>
    </method>

    <!-- Empties the logs that GetWireLog and GetI2cLog return. -->
    <method name="ClearLogs"/>

    <!-- Emitted when the content of the simulated TDA9951's display changes. -->
    <signal name="DisplayChanged">
      <!-- The segment bytes of all grids, in the form that Display1.SetSegments takes. They are all
           zero while the display is off. -->
      <arg name="data" type="ay"/>
    </signal>
  </interface>
</node>
