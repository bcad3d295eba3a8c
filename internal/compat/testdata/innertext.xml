<root> &lt;a&gt; &amp; "b" 'c' ]]&gt;	&#13;
é€Ж😀 </root>