extends: abandonment
name: Plugging and abandonment, with dependency
notes: >-
  The abandonment example with two dependencies. The annulus barrier's degradation, which the paper lists three times
  with one record, is one event under three gates. And every OR gate has the imprecise leak of 0.002 to 0.01. The paper
  does not print the tables behind its own dependent figures, so these differ from them. All are illustrative.
model:
  records: []
  imprecise:
    - {node: B1, leak_min: 0.002, leak: 0.005, leak_max: 0.01}
    - {node: B7, leak_min: 0.002, leak: 0.005, leak_max: 0.01}
    - {node: B6-7, leak_min: 0.002, leak: 0.005, leak_max: 0.01}
    - {node: B4-7, leak_min: 0.002, leak: 0.005, leak_max: 0.01}
    - {node: leak, leak_min: 0.002, leak: 0.005, leak_max: 0.01}
  nodes:
    - {id: B1.1, name: Pressure builds up, kind: basic, probability: 0.085}
    - {id: B1.2, name: Injection into a nearby well, kind: basic, probability: 0.105}
    - {id: B2, name: The primary plug leaks, kind: basic, probability: 0.19}
    - {id: B3.1, name: Long exposure to migrating fluid, kind: basic, probability: 0.147}
    - {id: B3.2.1, name: Formation fluid load, kind: basic, probability: 0.05}
    - {id: B3.2.2, name: Geological load, kind: basic, probability: 0.186}
    - {id: B4, name: The production plug leaks, kind: basic, probability: 0.275}
    - {id: B5.1, name: Plug and casing debond, kind: basic, probability: 0.295}
    - {id: B5.2, name: Annulus barrier degrades, kind: basic, probability: 0.12}
    - {id: B6.1.1, name: Barrier density too low, kind: basic, probability: 0.0595}
    - {id: B6.1.2, name: Loss of barrier, kind: basic, probability: 0.085}
    - {id: B7.1.1, name: Poor mud removal, kind: basic, probability: 0.175}
    - {id: B7.1.2, name: Barrier shrinks, kind: basic, probability: 0.225}
    - {id: HDS, name: Gas detection fails, kind: basic, probability: 0.231}
    - {id: IPS, name: Ignition prevention fails, kind: basic, probability: 0.104}
    - {id: FAS, name: Flame arrestor fails, kind: basic, probability: 0.0681}
    - {id: AaS, name: Alarm and sprinkler fail, kind: basic, probability: 0.0312}
    - {id: EES, name: Evacuation fails, kind: basic, probability: 0.0142}
    - {id: B1, name: The isolation plug leaks, kind: or, inputs: [B1.1, B1.2]}
    - {id: B3.2, name: The casing yields, kind: and, inputs: [B3.2.1, B3.2.2]}
    - {id: B3, name: The secondary plug leaks, kind: and, inputs: [B3.1, B3.2]}
    - {id: B5, name: The casing assembly leaks, kind: and, inputs: [B5.1, B5.2]}
    - {id: B6.1, name: Barrier too short, kind: and, inputs: [B6.1.1, B6.1.2]}
    - {id: B6, name: The conductor leaks, kind: and, inputs: [B6.1, B5.2]}
    - {id: B7.1, name: Barrier contaminated, kind: and, inputs: [B7.1.1, B7.1.2]}
    - {id: B7, name: The casing hanger leaks, kind: or, inputs: [B7.1, B5.2]}
    - {id: B6-7, name: Surface annulus leak, kind: or, inputs: [B6, B7]}
    - {id: B5-7, name: Annulus barrier leak, kind: and, inputs: [B5, B6-7]}
    - {id: B4-7, name: Annulus or production leak, kind: or, inputs: [B4, B5-7]}
    - {id: B3-7, name: Leak past the upper plug, kind: and, inputs: [B3, B4-7]}
    - {id: leak, name: Leak at the mudline, kind: or, inputs: [B1, B2, B3-7]}
    - id: consequence
      kind: event_tree
      inputs: [leak, HDS, IPS, FAS, AaS, EES]
      sequences:
        - {consequence: C1, path: [holds]}
        - {consequence: C1, path: [fails, holds]}
        - {consequence: C2, path: [fails, fails, holds]}
        - {consequence: C3, path: [fails, fails, fails, holds]}
        - {consequence: C4, path: [fails, fails, fails, fails, holds]}
        - {consequence: C5, path: [fails, fails, fails, fails, fails, holds]}
        - {consequence: C6, path: [fails, fails, fails, fails, fails, fails]}
