<orders>
  <dict><key>a</key><true/><key>b</key><dict><key>c</key><array><dict/><string/><array/></array></dict></dict>
  <pair><a/><b>1</b></pair><pair><b>2</b><a/></pair>
  <either>text</either><either><child/></either><either/>
  <p>one<!-- c -->two<?pi?> <b>three</b><b/> <i> </i></p>
  <pre xml:space="preserve">
    <b>x</b>
  </pre>
  <m xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a xsi:nil="true"/><b/><a>1</a><b xsi:nil="true"/></m>
  <orders><orders/></orders>
</orders>
