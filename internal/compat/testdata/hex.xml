<root>
  <item value="00ABFF">00ABFF</item>
</root>