# An invented network with the oddities of real files.
Creator "a drawing tool"
graph [
  label "Islands"
  multigraph 1
  node [ id 0 label "Quito" Latitude 0 Longitude -78.5 ]
  node [ id 1 label "Macap&aacute;" Latitude 0 Longitude -51.5 ]
  node [ id 2 label "Quito" Latitude 0.0 Longitude -78.5 graphics [ x 1.0 label "not a name" ] ]
  node [ id 3 label "São Tomé, [east]: #1" ]
  node [ id 4 label "source" Latitude 90 Longitude 0 ]
  node [ id 5 label "true" ]
  node [ id 6 ]
  edge [ source 0 target 1 LinkSpeed "10" LinkSpeedUnits "G" LinkSpeedRaw 10000000000.0 ]
  edge [ source 1 target 0 LinkLabel "OC48/STM16" ]
  edge [ source 0 target 2 LinkLabel "155 Mbps leased" ]
  edge [ source 2 target 2 ]
  edge [ source 1 target 3 id "e4" LinkLabel "Lit Fibre" ]
  edge [ source 0 target 4 LinkSpeedRaw 1e9 ]
  edge [ source 5 target 6 bandwidth "2 Mb/s" delay "3 ms" ]
]
