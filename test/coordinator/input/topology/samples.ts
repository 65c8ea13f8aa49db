/** A small file of each format. A degree of the equator is 111.195 km, or 0.555975 ms of fibre. */
export const SAMPLES = {
  csv: "from,to,delay_ms,weight,bandwidth\nZürich,b,2.5,10,1Gbps\nb,c,4,20,2.5 Mbps\n",

  graphml: `<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label"/>
  <key id="d1" for="node" attr.name="Latitude"><default>0</default></key>
  <key id="d2" for="node" attr.name="Longitude"/>
  <key id="d3" for="edge" attr.name="LinkSpeedRaw"/>
  <key id="d4" for="node" attr.name="id"/>
  <graph edgedefault="undirected">
    <edge source="n0" target="n1"><data key="d3">1000000000.0</data></edge>
    <node id="n0"><data key="d0">A &amp; B</data><data key="d2">10</data><data key="d4">7</data></node>
    <node id="n1"><data key="d0"><![CDATA[East]]></data><data key="d2">11</data></node>
    <node id="n2"><data key="d0">None</data></node>
    <edge source="n1" target="n2"/>
  </graph>
</graphml>
`,

  gml: `Creator "a test"
graph [
  stats [ node [ id 9 ] ]
  node [ id 0 label "Z&#252;rich [west]" Latitude 0 Longitude 10 Internal 1 graphics [ label "box" ] ]
  node [ id 1 label "East" Latitude 0 Longitude 12 Internal 0 ] # a comment
  node [ id 2 label "" hyperedge 1 ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 dist 400 ]
]
`,

  "rocketfuel-intra": "San+Jose,+CA1 Paris22 40\nParis22 San+Jose,+CA1 40\nParis22 Paris3 1\nParis3 Paris22 1\n",

  "rocketfuel-cch": `1 @New+York,+NY + bb\t(2) &1 -> <2> <3> {-9} =one.example r0
2 @T  \t(1) -> <1>  =192.0.2.1! r1
-9 =192.0.2.9 r1
`,

  ndnsim: `# a comment
router
bb-1 Oslo 0 0
gw-2 NA 1 1
leaf-3 NA 2 2
link
bb-1 gw-2 10Mbps 3 2500us 20
gw-2 leaf-3 1MB/s 1 10ms ns3::RedQueue,MeanPktSize=100 ns3::RateErrorModel
`,

  minindn: `[nodes]
a: _ radius=0.5 angle=2.6
b: _
[switches]
s1: _
[links]
a:s1 delay=10ms bw=2.5 max_queue_size=50
s1:b loss=1
`,

  brite: `Topology: ( 6 Nodes, 6 Edges )
Model (5 - TopDown)

Nodes: ( 6 )
10 0 0 2 2 0 RT_BORDER
11 0 1 2 2 0 RT_BORDER
12 1 0 2 2 1 RT_BORDER
13 1 1 2 2 2 RT_BORDER
14 2 0 2 2 2 RT_BORDER
15 2 1 1 1 3 RT_BORDER

Edges: ( 6 )
0 10 11 300 1.5 10 0 0 E_RT U
1 10 12 300 2 20 0 1 E_AS U
2 13 14 300 3 30 2 2 E_RT U
3 13 11 300 4 40 2 0 E_AS U
4 12 13 300 5 50 1 2 E_AS U
5 14 15 1200 -1 -1 2 3 E_AS U
`,

  "sndlib-xml": `<network xmlns="http://sndlib.zib.de/network">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="a"><coordinates><x>0</x><y>60</y></coordinates></node>
   <node id="b"><coordinates><x>0</x><y>61</y></coordinates></node>
  </nodes>
  <links>
   <link id="l"><source>a</source><target>b</target>
    <preInstalledModule><capacity>155.0</capacity></preInstalledModule>
    <additionalModules><addModule><capacity>622.0</capacity></addModule></additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands><demand id="d"><source>b</source><target>z</target></demand></demands>
</network>
`,

  "sndlib-native": `?SNDlib native format; type: network; version: 1.0
NODES (
  a ( 0.00 60.00 )
  b ( 0.00 61.00 )
)
LINKS (
  L1 ( a b ) 0.00 0.00 0.00 1.00 ( 155.00 1.00 )
)
DEMANDS (
  D1 ( b z ) 1 5.00 UNLIMITED
)
`,

  caida: "# provider|customer|-1\n1|20|-1\n1|3|0|bgp\n20|400|-1\n3|5|2\n",

  ned: `package networks; // a comment
channel Fibre extends ned.DatarateChannel { datarate = 1Gbps; delay = 2ms; }
network tiny extends base_network {
  parameters:
    n = 3;
    node_repos = "0";
  connections allowunconnected:
    node[0].face++ <--> { delay = 1.5ms; per = 0.01; } <-->node[1].face++;
    node[1].face++ <--> Fibre { delay = 250us; } <--> node[2].face++;
    node[2].face++ <--> node[0].face++;
}
`,

  dot: `/* a comment */
strict graph "our net" {
  rankdir=LR; node [shape=box, role=bb]
  a [label="Zürich"]; b [label=<<b>B</b>>]
  edge [delay="2ms"]
  a:east -- b -- "c d" [bandwidth="1Gbps"] // a chain
  subgraph edge_routers { node [role=gw]; edge [delay="9ms"]; e; f }
  "c d" -- { e f }
}
`,

  repetita: `NODES 3
label x y
0_Oslo 10.7 59.9
1_Bergen 5.3 60.4
2_Bodo 14.4 67.3

EDGES 4
label src dest weight bw delay
edge_0 0 1 10 1000000 1500
edge_1 1 0 10 1000000 1500
edge_2 0 2 20 2500 400
edge_3 2 0 20 2500 400
`,

  inet: "3 2\n0\t10\t10\n1\t40\t50\n2\t10\t22\n0\t1\t50\n0\t2\t12\n",

  "node-link": `{"directed": false, "multigraph": false, "graph": {},
 "nodes": [{"id": 0, "name": "Zürich", "role": "bb"}, {"id": 1, "name": "b"},
  {"id": [2, 3], "name": "c"}],
 "edges": [{"source": 0, "target": 1, "delay": "3ms", "weight": 7},
  {"source": 1, "target": [2, 3], "dist": 400, "note": null}]}
`,

  gexf: `<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
 <graph defaultedgetype="undirected">
  <attributes class="node"><attribute id="0" title="Role" type="string"><default>gw</default></attribute></attributes>
  <attributes class="edge"><attribute id="0" title="delay_ms" type="double"/></attributes>
  <nodes>
   <node id="0" label="Zürich"><attvalues><attvalue for="0" value="bb"/></attvalues><viz:position x="500" y="900"/></node>
   <node id="g" label="East"><nodes><node id="1" label="b"/><node id="2" label="c"/></nodes></node>
  </nodes>
  <edges>
   <edge id="0" source="0" target="1" weight="7"><attvalues><attvalue for="0" value="2.5"/></attvalues></edge>
   <edge id="1" source="1" target="2"><attvalues><attvalue for="0" value="4"/></attvalues></edge>
  </edges>
 </graph>
</gexf>
`,

  "ndn-testbed": `{
 "ZÜRICH": {"name": "A University", "position": [0, 10], "neighbors": ["B"]},
 "B": {"position": [5, 5], "_real_position": [0, 11], "neighbors": ["ZÜRICH", "C"]},
 "C": {"position": [0, 0], "neighbors": ["B"]}
}
`,

  edgelist: "# a comment\nZürich b {'weight': 3, 'delay': '5ms', 'via': [1, 2]}\nb c {}\n",
};
