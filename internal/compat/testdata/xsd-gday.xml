<root>
  <item value="---06">---06</item>
  <item value="---31+14:00">---31+14:00</item>
</root>