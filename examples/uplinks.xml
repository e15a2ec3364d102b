<?xml version="1.0" encoding="UTF-8"?>
<!-- Two uplinks share the default route, and a third stands by as their repair path. -->
<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces"
              xmlns:ianaift="urn:ietf:params:xml:ns:yang:iana-if-type">
    <interface>
      <name>up1</name>
      <description>First uplink</description>
      <type>ianaift:ethernetCsmacd</type>
      <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ip">
        <forwarding>true</forwarding>
        <address>
          <ip>192.0.2.2</ip>
          <prefix-length>24</prefix-length>
        </address>
      </ipv4>
    </interface>
    <interface>
      <name>up2</name>
      <description>Second uplink</description>
      <type>ianaift:ethernetCsmacd</type>
      <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ip">
        <forwarding>true</forwarding>
        <address>
          <ip>198.51.100.2</ip>
          <prefix-length>24</prefix-length>
        </address>
      </ipv4>
    </interface>
    <interface>
      <name>spare</name>
      <description>Standby uplink</description>
      <type>ianaift:ethernetCsmacd</type>
      <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ip">
        <forwarding>true</forwarding>
        <address>
          <ip>203.0.113.2</ip>
          <prefix-length>24</prefix-length>
        </address>
      </ipv4>
    </interface>
    <interface>
      <name>lan</name>
      <description>The site</description>
      <type>ianaift:ethernetCsmacd</type>
      <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ip">
        <forwarding>true</forwarding>
        <address>
          <ip>198.18.0.1</ip>
          <prefix-length>24</prefix-length>
        </address>
      </ipv4>
    </interface>
  </interfaces>
  <routing xmlns="urn:ietf:params:xml:ns:yang:ietf-routing"
           xmlns:rib-ext="urn:ietf:params:xml:ns:yang:ietf-rib-extension">
    <control-plane-protocols>
      <control-plane-protocol>
        <type>static</type>
        <name>uplinks</name>
        <static-routes>
          <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ipv4-unicast-routing">
            <route>
              <destination-prefix>0.0.0.0/0</destination-prefix>
              <next-hop>
                <next-hop-list>
                  <next-hop>
                    <index>first</index>
                    <next-hop-address>192.0.2.1</next-hop-address>
                  </next-hop>
                  <next-hop>
                    <index>second</index>
                    <next-hop-address>198.51.100.1</next-hop-address>
                  </next-hop>
                  <next-hop>
                    <index>standby</index>
                    <next-hop-address>203.0.113.1</next-hop-address>
                    <rib-ext:preference>10</rib-ext:preference>
                  </next-hop>
                </next-hop-list>
              </next-hop>
            </route>
            <route>
              <destination-prefix>198.18.0.0/16</destination-prefix>
              <description>Unused parts of the site's block must not loop over an uplink</description>
              <next-hop>
                <special-next-hop>unreachable</special-next-hop>
              </next-hop>
            </route>
          </ipv4>
        </static-routes>
      </control-plane-protocol>
    </control-plane-protocols>
  </routing>
</config>
