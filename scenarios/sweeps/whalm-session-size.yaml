description: WHALM's estimate of the session size, and its feedback, from 30 to 5,000 receivers
scenario: whalm-crowd
# Reports do not depend on the video's rate, and a thin video keeps the large runs short.
set:
  sessions.video.params: { initialRates: [8kbps], lowestRate: 8kbps, highestRate: 16kbps, rateStep: 4kbps }
vary:
  receivers:
    30: { hosts.phone.count: 12, hosts.tablet.count: 12, hosts.desk.count: 6 }
    100: { hosts.phone.count: 40, hosts.tablet.count: 40, hosts.desk.count: 20 }
    300: { hosts.phone.count: 120, hosts.tablet.count: 120, hosts.desk.count: 60 }
    1000: { hosts.phone.count: 400, hosts.tablet.count: 400, hosts.desk.count: 200 }
    5000: { hosts.phone.count: 2000, hosts.tablet.count: 2000, hosts.desk.count: 1000 }
seeds: 5
quick:
  set: { duration: 60s }
  vary:
    receivers:
      30: { hosts.phone.count: 12, hosts.tablet.count: 12, hosts.desk.count: 6 }
      1000: { hosts.phone.count: 400, hosts.tablet.count: 400, hosts.desk.count: 200 }
  seeds: 2
