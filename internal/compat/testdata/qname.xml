<root>
  <item value="plain">plain</item>
  <item value="ns1:qualified" xmlns:ns1="urn:example:a">ns1:qualified</item>
</root>