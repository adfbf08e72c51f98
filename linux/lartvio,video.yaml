# SPDX-License-Identifier: (GPL-2.0 OR MIT)
%YAML 1.2
---
$id: http://devicetree.org/schemas/lartvio,video.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: lartvio video capture and output core

maintainers:
  - The lartvio project <lartvio@example.org>

description:
  An FPGA core that writes video to memory, and plays memory out. Its registers
  tell which source and sink it was built with, and their chips are on its own
  I2C pins, so the node names neither. The driver needs a design with page tables.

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
          A monitor's or a panel's pixel clock. Only modes that it can make
          within 0.5% are offered. An 8080 panel has none.

  clock-names:
    minItems: 1
    items:
      - const: bus
      - const: pixel

  dma-coherent: true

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
    items:
      - description: From power to signals, or after an SSD1963's soft reset; 10 ms by default.
      - description: From signals to backlight, or an 8080 panel's reset and the wait after it; 200 ms by default.
      - description: The least time without power; 500 ms by default.

  panel-timing:
    type: object
    description:
      A panel's mode, as in display/panel/panel-timing.yaml, with one value in
      each property. A design with an RGB or LVDS panel needs it. Without it, an
      8080 panel has its usual size.
    required:
      - clock-frequency
      - hactive
      - hfront-porch
      - hsync-len
      - hback-porch
      - vactive
      - vfront-porch
      - vsync-len
      - vback-porch

required:
  - compatible
  - reg
  - interrupts
  - clocks
  - clock-names

additionalProperties: false

examples:
  - |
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
