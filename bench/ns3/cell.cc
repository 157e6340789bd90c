// A saturated 802.11a cell in ns-3.37, for docs/validation.md. It prints the unicast throughput in Mb/s of IP packets,
// and the share of tries that failed.
//   g++ -std=c++17 -O1 cell.cc -o cell -lns3-{core,network,mobility,propagation,wifi}
//   ./cell --rates=54,54,6 --direction=up
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

namespace {

const uint16_t UNICAST = 0x0800, GROUP = 0x0801;
const Time TRAFFIC_STARTS = Seconds(1), WARMUP = Seconds(1.5);

std::map<Mac48Address, std::string> stationRates;
uint32_t packetSize = 1500;
uint64_t received = 0, failed = 0;

// The access point sends at its peer's rate, and a station at its own.
class StationRates : public ConstantRateWifiManager {
 public:
  static TypeId GetTypeId() {
    static TypeId type = TypeId("StationRates").SetParent<ConstantRateWifiManager>().AddConstructor<StationRates>();
    return type;
  }

 private:
  WifiTxVector DoGetDataTxVector(WifiRemoteStation* peer, uint16_t) override {
    Mac48Address own = GetMac()->GetAddress();
    WifiTxVector vector;
    vector.SetMode(WifiMode("OfdmRate" + stationRates.at(stationRates.count(own) ? own : peer->m_state->m_address) + "Mbps"));
    vector.SetPreambleType(WIFI_PREAMBLE_LONG);
    vector.SetChannelWidth(20);
    vector.SetTxPowerLevel(0);
    return vector;
  }
};
NS_OBJECT_ENSURE_REGISTERED(StationRates);

// Loses data frames, and spares acknowledgements and beacons.
class DataLoss : public ErrorModel {
 public:
  explicit DataLoss(double rate) : rate(rate) {}

 private:
  bool DoCorrupt(Ptr<Packet> frame) override { return frame->GetSize() > packetSize && draw->GetValue() < rate; }
  void DoReset() override {}
  double rate;
  Ptr<UniformRandomVariable> draw = CreateObject<UniformRandomVariable>();
};

void KeepBusy(Ptr<WifiNetDevice> device, std::vector<Address> peers, size_t sent) {
  while (device->GetMac()->GetTxop()->GetWifiMacQueue()->GetNPackets() < 20)
    device->Send(Create<Packet>(packetSize), peers[sent++ % peers.size()], UNICAST);
  Simulator::Schedule(MilliSeconds(2), KeepBusy, device, peers, sent);
}

void Broadcast(Ptr<WifiNetDevice> device, Time gap) {
  device->Send(Create<Packet>(packetSize), device->GetBroadcast(), GROUP);
  Simulator::Schedule(gap, Broadcast, device, gap);
}

bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t protocol, const Address&) {
  received += protocol == UNICAST && Simulator::Now() >= WARMUP;
  return true;
}

void Fail(Mac48Address) { failed += Simulator::Now() >= WARMUP; }

}  // namespace

int main(int argc, char** argv) {
  std::string rateList = "54", direction = "down", multicastRate = "6";
  double loss = 0, multicast = 0, seconds = 10;
  CommandLine flags;
  flags.AddValue("rates", "each station's, in Mb/s", rateList);
  flags.AddValue("direction", "down, up or both", direction);
  flags.AddValue("packetSize", "in bytes, with the IP header", packetSize);
  flags.AddValue("loss", "of data frames", loss);
  flags.AddValue("multicast", "a stream beside the unicast, in Mb/s", multicast);
  flags.AddValue("multicastRate", "of its frames, in Mb/s", multicastRate);
  flags.AddValue("seconds", "to measure for", seconds);
  flags.Parse(argc, argv);
  std::vector<std::string> rates;
  std::stringstream words(rateList);
  for (std::string word; getline(words, word, ',');) rates.push_back(word);

  Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Hours(1)));
  NodeContainer accessPoint(1), stations(rates.size()), all(accessPoint, stations);
  // All stand in one place, so no frame is strong enough to survive a collision.
  MobilityHelper().Install(all);
  YansWifiPhyHelper phy;
  phy.SetChannel(YansWifiChannelHelper::Default().Create());
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211a);
  wifi.SetRemoteStationManager("StationRates", "NonUnicastMode", StringValue("OfdmRate" + multicastRate + "Mbps"));
  WifiMacHelper mac;
  mac.SetType("ns3::ApWifiMac", "QosSupported", BooleanValue(false));
  NetDeviceContainer devices = wifi.Install(phy, mac, accessPoint);
  mac.SetType("ns3::StaWifiMac", "QosSupported", BooleanValue(false), "MaxMissedBeacons", UintegerValue(1000000));
  devices.Add(wifi.Install(phy, mac, stations));

  auto hub = DynamicCast<WifiNetDevice>(devices.Get(0));
  std::vector<Address> addresses;
  for (uint32_t index = 0; index < devices.GetN(); index++) {
    auto device = DynamicCast<WifiNetDevice>(devices.Get(index));
    device->SetReceiveCallback(MakeCallback(Receive));
    device->GetRemoteStationManager()->TraceConnectWithoutContext("MacTxDataFailed", MakeCallback(Fail));
    if (loss > 0) device->GetPhy()->SetPostReceptionErrorModel(CreateObject<DataLoss>(loss));
    if (device == hub) continue;
    stationRates[device->GetMac()->GetAddress()] = rates[index - 1];
    addresses.push_back(device->GetAddress());
    if (direction != "down")
      Simulator::Schedule(TRAFFIC_STARTS, KeepBusy, device, std::vector<Address>{hub->GetAddress()}, size_t{0});
  }
  if (direction != "up") Simulator::Schedule(TRAFFIC_STARTS, KeepBusy, hub, addresses, size_t{0});
  if (multicast > 0) Simulator::Schedule(TRAFFIC_STARTS, Broadcast, hub, Seconds(8e-6 * packetSize / multicast));

  Simulator::Stop(WARMUP + Seconds(seconds));
  Simulator::Run();
  std::cout << 8e-6 * packetSize * received / seconds << ' ' << double(failed) / (failed + received) << '\n';
  Simulator::Destroy();
}
