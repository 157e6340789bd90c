description: What WHALM and HALM deliver to the six LANs as the wireless loss grows
scenario: whalm-six-lans
vary:
  # The paper does not name its TCP.
  setting:
    unfitted: {}
    fitted: { sessions.ftp.params.variant: reno }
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
seeds: 6
quick:
  set: { duration: 150s }
  vary:
    loss:
      4%: {}
  seeds: 2
