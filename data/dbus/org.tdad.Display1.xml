<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The front panel display or LEDs of a TDA9951. The display consists of grids, each with a
       number of segments, and a layout file says which segments form characters and indicators. If
       the configuration has no `DisplayLayout`, the methods fail with `NotConfigured`. A method
       that changes the display returns once that change, or a newer one, has been written to the
       chip. If the chip cannot be written to, the call fails, but the change is kept and shown as
       soon as possible. -->
  <interface name="org.tdad.Display1">
    <!-- The text last given to ShowText. It is empty after Clear, and after SetSegments has
         overwritten the text. -->
    <property name="Text" type="s" access="read"/>

    <!-- A map from the name of each indicator or LED in the layout to whether it is lit. -->
    <property name="Indicators" type="a{sb}" access="read"/>

    <!-- How many characters fit without scrolling. -->
    <property name="Characters" type="u" access="read"/>

    <!-- The number of grids, or 0 if no layout is configured. -->
    <property name="Grids" type="y" access="read"/>

    <!-- The number of segments in each grid. In segment data, each grid is padded to a whole number
         of bytes. -->
    <property name="SegmentsPerGrid" type="y" access="read"/>

    <!-- A message that says why the display does not match the configuration, and what to do. It is
         empty if there is no problem. -->
    <property name="Problem" type="s" access="read"/>

    <!-- Shows text, aligned to the left, and scrolls it if it is too long. Indicators are not
         changed. -->
    <method name="ShowText">
      <!-- Up to 1024 characters. Accents are removed from letters. An empty text makes the display
           idle: it is blank, or shows the time if `DisplayClock` is configured. -->
      <arg name="text" type="s" direction="in"/>
    </method>

    <!-- Overwrites bytes of the display's segment data. If any of those bytes holds a segment of a
         character, the daemon stops drawing the text or the time until the next ShowText or
         Clear. -->
    <method name="SetSegments">
      <!-- Where to start writing, as a byte offset into the segment data. That data holds the
           display's grids (the groups of segments that are lit together) one after another, each
           padded to a whole number of bytes. -->
      <arg name="offset" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
      <!-- The bytes to write, with one bit for each segment. A set bit lights its segment. In each
           grid, segment 1 is the least significant bit of the first byte, and segment 9 that of
           the second byte. -->
      <arg name="data" type="ay" direction="in"/>
    </method>

    <!-- Turns an indicator or LED on or off. -->
    <method name="SetIndicator">
      <!-- The indicator's name, as listed in Indicators. -->
      <arg name="name" type="s" direction="in"/>
      <!-- True to turn it on, false to turn it off. -->
      <arg name="lit" type="b" direction="in"/>
    </method>

    <!-- Removes the text, and turns off every segment and indicator. If `DisplayClock` is
         configured, the display then shows the time. -->
    <method name="Clear"/>

    <!-- Returns the segment data that the display should be showing. This is the daemon's copy; it
         is not read from the chip. -->
    <method name="GetSegments">
      <!-- The bytes of all grids, in the form that SetSegments takes. -->
      <arg name="data" type="ay" direction="out"/>
    </method>

    <!-- Returns the layout in use, for a program that draws a picture of the display or calls
         SetSegments. -->
    <method name="GetLayout">
      <!-- The text of the layout file. -->
      <arg name="layout" type="s" direction="out"/>
    </method>
  </interface>
</node>
