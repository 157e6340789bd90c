description: What WHALM and HALM deliver to the six LANs as the wireless loss grows, with and without the TCP flows
scenario: whalm-six-lans
# The paper ran ns-2, and this is its default.
set: { sessions.ftp.params: { minTimeout: 200ms } }
vary:
  sessions.video.protocol: [whalm, halm]
  loss:
    1%:
      links.radio1.loss.rate: 1%
      links.radio2.loss.rate: 1%
      links.radio3.loss.rate: 1%
      links.tcp-radio1.loss.rate: 1%
      links.tcp-radio2.loss.rate: 1%
      links.tcp-radio3.loss.rate: 1%
    4%:
      links.radio1.loss.rate: 4%
      links.radio2.loss.rate: 4%
      links.radio3.loss.rate: 4%
      links.tcp-radio1.loss.rate: 4%
      links.tcp-radio2.loss.rate: 4%
      links.tcp-radio3.loss.rate: 4%
    8%:
      links.radio1.loss.rate: 8%
      links.radio2.loss.rate: 8%
      links.radio3.loss.rate: 8%
      links.tcp-radio1.loss.rate: 8%
      links.tcp-radio2.loss.rate: 8%
      links.tcp-radio3.loss.rate: 8%
  tcp:
    with TCP: {}
    without TCP: { sessions.ftp: null }
seeds: 15
quick:
  set: { duration: 150s }
  vary:
    loss:
      4%: {}
  seeds: 2
