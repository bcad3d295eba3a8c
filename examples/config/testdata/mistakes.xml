<server host-name="example.org" listen-port="80800">
  <read-timeout>90</read-timeout>
  <log-level>loud</log-level>
  <log-levle>info</log-levle>
  <headers>
    <header name="Server">${nowhere}</header>
  </headers>
</server>
