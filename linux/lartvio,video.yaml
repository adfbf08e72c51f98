# SPDX-License-Identifier: (GPL-2.0 OR MIT)
%YAML 1.2
---
$id: http://devicetree.org/schemas/lartvio,video.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: lartvio video capture and output core

# The kernel's schema asks for a person here. Name yourself if you take it there.
maintainers: []

description:
  An FPGA core that writes video to memory, and plays memory out. Its registers
  tell which source and sink it was built with, so the node need name neither,
  and the driver sets their chips up. With ports, the kernel's own drivers do
  that. The driver needs a design with page tables. Reading an FPGA that has no
  bitstream may hang, so unless the boot loader has configured it, put this node
  into the overlay that does.

properties:
  compatible:
    const: lartvio,video

  reg:
    maxItems: 1

  interrupts:
    description: Level, active high.
    maxItems: 1

  clocks:
    minItems: 1
    items:
      - description: The bus clock, aclk.
      - description:
          The dvi, hdmi, rgb and lvds sinks need this pixel clock. A monitor is
          offered only the modes that it can make within 0.5%. A panel's clock
          may be 5% off, or anywhere in the range that panel-timing gives.

  clock-names:
    minItems: 1
    items:
      - const: bus
      - const: pixel

  "#clock-cells":
    description: With this, a sensor's node can name the clock that the core gives it.
    const: 0

  resets:
    description: It is ended at probe, and never begun.
    maxItems: 1

  iommus:
    maxItems: 1

  power-domains:
    maxItems: 1

  dma-coherent: true
  dma-noncoherent: true

  i2c:
    $ref: /schemas/i2c/i2c-controller.yaml#
    unevaluatedProperties: false
    description: The core's scl and sda, for the chips that the ports lead to. It runs at up to 100 kHz by default.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    properties:
      port@0:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description:
          From a BT.656 decoder, or from a sensor that sends YUYV8_2X8 in the
          full range. The design's source must be of the same kind.
        properties:
          endpoint:
            $ref: /schemas/graph.yaml#/$defs/endpoint-base
            unevaluatedProperties: false
            properties:
              bus-type:
                enum: [5, 6]
              bus-width:
                const: 8
              hsync-active:
                $ref: /schemas/types.yaml#/definitions/uint32
                description: Of a sensor's HREF. By default it is as at the far end, or else 1.
                enum: [0, 1]
              vsync-active:
                $ref: /schemas/types.yaml#/definitions/uint32
                description: The same for VSYNC.
                enum: [0, 1]
              pclk-sample:
                $ref: /schemas/types.yaml#/definitions/uint32
                description: The core samples as PCLK rises.
                const: 1

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description:
          From the rgb or lvds sink to a panel, or to bridges that end in a panel or a connector.

  lartvio,input-names:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: The inputs of the decoder at port 0. Without it there is one, as its driver has set it.
    minItems: 1
    maxItems: 16

  lartvio,input-routes:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The number that the decoder's driver has for each of those. By default they count from 0.
    minItems: 1
    maxItems: 16

  width-mm:
    description: Of the panel in panel-timing.

  height-mm:
    description: Of the panel in panel-timing.

  lartvio,source-reset-active-high:
    type: boolean
    description: The source's chip is in reset while dec_reset_n is high.

  lartvio,embedded-sync:
    type: boolean
    description: The ADV7171 follows BT.656 codes, and does not make HSYNC and VSYNC.

  lartvio,hsync-trim:
    $ref: /schemas/types.yaml#/definitions/int32
    description: Sends the picture to the ADV7171 so many clocks earlier.
    minimum: -8
    maximum: 7
    default: 0

  bus-width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: A panel's bits a pixel. 18 are dithered, and take three LVDS lanes.
    enum: [18, 24]
    default: 24

  lartvio,max-pixel-hz:
    description: |
      The fastest pixel clock that the board's pins can send, if that is less
      than the design is built for. No faster mode is offered.
    minimum: 1000000
    maximum: 165000000

  lartvio,jeida:
    type: boolean
    description: An LVDS panel takes JEIDA's order of bits, not VESA's.

  lartvio,backlight-hz:
    description: Of a panel's backlight PWM.
    minimum: 100
    maximum: 50000
    default: 1000

  lartvio,panel-delays-us:
    description: With port 1 there are none by default, since a panel's driver has its own.
    items:
      - description: From power to signals, or after an SSD1963's soft reset; 10 ms by default.
      - description: From signals to backlight, or an 8080 panel's reset and the wait after it; 200 ms by default.
      - description: The least time without power; 500 ms by default.

  panel-timing:
    $ref: /schemas/display/panel/panel-timing.yaml#
    description:
      A panel's mode. Of three values the typical one is used. An RGB or LVDS
      panel needs it, or port 1. Without it, an 8080 panel has its usual size.

dependentRequired:
  lartvio,input-routes: [ 'lartvio,input-names' ]

required:
  - compatible
  - reg
  - interrupts
  - clocks
  - clock-names

additionalProperties: false

examples:
  - |
    // A Zynq-7000, with a panel that the core drives by itself. FCLK1 makes 33.33 MHz of that clock.
    video@43c00000 {
        compatible = "lartvio,video";
        reg = <0x43c00000 0x1000>;
        interrupts = <0 29 4>;
        clocks = <&clkc 15>, <&clkc 16>;
        clock-names = "bus", "pixel";
        bus-width = <18>;
        lartvio,backlight-hz = <20000>;
        lartvio,panel-delays-us = <10000 200000 500000>;

        panel-timing {
            clock-frequency = <33260000>;
            hactive = <800>;
            hfront-porch = <168>;
            hsync-len = <48>;
            hback-porch = <40>;
            vactive = <480>;
            vfront-porch = <13>;
            vsync-len = <3>;
            vback-porch = <29>;
        };
    };
  - |
    // A ZynqMP, with a camera on the core's I2C pins. Interrupt 89 is pl_ps_irq0[0], and clock 71 is PL0.
    soc {
        #address-cells = <2>;
        #size-cells = <2>;

        core: video@a0000000 {
            compatible = "lartvio,video";
            reg = <0 0xa0000000 0 0x1000>;
            interrupts = <0 89 4>;
            clocks = <&zynqmp_clk 71>;
            clock-names = "bus";
            #clock-cells = <0>;

            i2c {
                #address-cells = <1>;
                #size-cells = <0>;

                camera@21 {
                    compatible = "ovti,ov7670";
                    reg = <0x21>;
                    clocks = <&core>;
                    clock-names = "xclk";

                    port {
                        camera_out: endpoint {
                            hsync-active = <1>;
                            vsync-active = <1>;
                            remote-endpoint = <&video_in>;
                        };
                    };
                };
            };

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    video_in: endpoint {
                        remote-endpoint = <&camera_out>;
                    };
                };
            };
        };
    };
  - |
    // A Cyclone V, on the lightweight bridge, with a DE10-Nano's ADV7513 behind the rgb sink.
    // Interrupt 40 is f2h_irq0[0]. Both clocks are fixed-clock nodes for a PLL in the fabric.
    video@ff200000 {
        compatible = "lartvio,video";
        reg = <0xff200000 0x1000>;
        interrupts = <0 40 4>;
        clocks = <&fabric_clk>, <&pixel_clk>;
        clock-names = "bus", "pixel";

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@1 {
                reg = <1>;

                video_out: endpoint {
                    remote-endpoint = <&adv7513_in>;
                };
            };
        };
    };
