// NewReno flows over one managed queue in ns-3, for bench/validate-queues.js. Prints the bottleneck's figures as JSON.
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/traffic-control-module.h"

#include <iostream>

using namespace ns3;

static double warmup = 0;
static double bitsSent = 0, waitSum = 0, waits = 0, lastWait = 0;

static bool Measuring() { return Simulator::Now().GetSeconds() >= warmup; }

static void Dequeued(Ptr<const QueueDiscItem> item)
{
    if (!Measuring()) return;
    waitSum += lastWait = (Simulator::Now() - item->GetTimeStamp()).GetSeconds();
    waits++;
}

// A packet that is dropped at the head has just been counted as dequeued.
static void DroppedAtHead(Ptr<const QueueDiscItem>, const char*)
{
    if (!Measuring()) return;
    waitSum -= lastWait;
    waits--;
}

static void Sent(Ptr<const Packet> packet)
{
    if (Measuring()) bitsSent += 8.0 * packet->GetSize();
}

int main(int argc, char** argv)
{
    std::string queue;
    uint32_t flows = 1, seed = 1;
    double rate = 0, delay = 0, duration = 0;
    bool ecn = false;
    CommandLine flags;
    flags.AddValue("queue", "CoDel, FqCoDel or Pie", queue);
    flags.AddValue("flows", "NewReno flows", flows);
    flags.AddValue("rate", "of the bottleneck, in bits a second", rate);
    flags.AddValue("delay", "of the bottleneck, in seconds", delay);
    flags.AddValue("ecn", "marks in place of drops", ecn);
    flags.AddValue("duration", "in seconds", duration);
    flags.AddValue("warmup", "in seconds", warmup);
    flags.AddValue("seed", "for PIE and the flows' starts", seed);
    flags.Parse(argc, argv);
    RngSeedManager::SetRun(seed);

    // SACK and PRR stay on: without them, ns-3.37 keeps waits of tens of milliseconds in CoDel after losses.
    // With the headers of TCP, IP and PPP, a packet has 1,500 bytes.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1458));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", UintegerValue(2));
    Config::SetDefault("ns3::TcpSocket::DelAckCount", UintegerValue(1));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1 << 21));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1 << 21));
    Config::SetDefault("ns3::TcpSocketBase::Timestamp", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
    Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue(ecn ? "On" : "Off"));
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));

    // All flows leave one host and reach another: sender, router, router, receiver.
    NodeContainer nodes(4);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    Ipv4AddressHelper subnets("10.1.0.0", "255.255.255.0");
    Ptr<NetDevice> bottleneck;
    Ipv4Address receiver;
    for (uint32_t hop = 0; hop < 3; hop++)
    {
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", DataRateValue(DataRate(uint64_t(hop == 1 ? rate : 1e9))));
        link.SetChannelAttribute("Delay", TimeValue(Seconds(hop == 1 ? delay : 0.001)));
        link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("10000p"));
        NetDeviceContainer ends = link.Install(nodes.Get(hop), nodes.Get(hop + 1));
        receiver = subnets.Assign(ends).GetAddress(1);
        subnets.NewNetwork();
        TrafficControlHelper().Uninstall(ends);
        if (hop == 1) bottleneck = ends.Get(0);
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    DynamicCast<PointToPointNetDevice>(bottleneck)->GetQueue()->SetMaxSize(QueueSize("1p"));
    TrafficControlHelper manager;
    manager.SetRootQueueDisc("ns3::" + queue + "QueueDisc", "MaxSize", StringValue("1000p"), "UseEcn", BooleanValue(ecn));
    Ptr<QueueDisc> disc = manager.Install(bottleneck).Get(0);
    if (queue == "FqCoDel") DynamicCast<FqCoDelQueueDisc>(disc)->SetQuantum(1514);
    disc->TraceConnectWithoutContext("Dequeue", MakeCallback(Dequeued));
    disc->TraceConnectWithoutContext("DropAfterDequeue", MakeCallback(DroppedAtHead));
    bottleneck->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(Sent));

    auto start = CreateObject<UniformRandomVariable>();
    for (uint16_t port = 9000; port < 9000 + flows; port++)
    {
        InetSocketAddress address(receiver, port);
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(3));
        BulkSendHelper source("ns3::TcpSocketFactory", address);
        source.SetAttribute("SendSize", UintegerValue(16 * 1458));
        source.Install(nodes.Get(0)).Start(Seconds(start->GetValue()));
    }
    Simulator::Stop(Seconds(duration));
    Simulator::Run();
    std::cout << "{\"utilization\":" << bitsSent / rate / (duration - warmup) << ",\"meanWait\":" << waitSum / waits << "}\n";
    Simulator::Destroy();
}
