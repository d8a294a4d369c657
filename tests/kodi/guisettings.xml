<!-- Switches off what would look for a network. Without <resolutions/>, Kodi ignores this file. -->
<settings version="2">
  <setting id="services.zeroconf">false</setting>
  <setting id="services.wsdiscovery">false</setting>
  <setting id="general.addonupdates">2</setting>
  <setting id="audiooutput.guisoundmode">0</setting>
  <resolutions/>
</settings>
