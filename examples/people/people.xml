<people>
  <person id="1">
    <name>Ada Lovelace</name>
    <job since="1842">Translator &amp; analyst</job>
    <tag>mathematics</tag>
    <tag>engines</tag>
  </person>
  <person id="2">
    <name>Alan Turing</name>
  </person>
</people>
