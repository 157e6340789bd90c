description: Simulcast clients of three speeds beside a Tahoe flow
scenario: simulcast-tcp
# The paper ran ns-2, and these are its defaults.
set: { sessions.cross.params.minTimeout: 200ms, sessions.cross.params.maxWindow: 20 }
seeds: 20
series: true
quick:
  seeds: 2
