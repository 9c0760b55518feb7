format: 1
kind: precursor
name: Ten years of precursors on a platform
notes: >-
  Figures from Meng and others (2019), on DEMATEL and Bayesian networks for offshore platform leaks; they are
  illustrative. Once detection has failed, a sound shutdown system acts one time in a hundred. The paper's own
  counts contradict that, which is why the results carry a warning.
model:
  cumulative: true
  barriers:
    - {node: S1, mean: 0.171, variance: 0.003}
    - {node: S2, mean: 0.058, variance: 0.001}
    - {node: S3, mean: 0.0189, variance: 0.0003}
    - {node: S4, mean: 0.0137, variance: 0.0002}
  periods:
    - {name: Year 1, counts: {1-A: 4, 2-B: 2, 3-C: 0, 4-D: 0, 5-E: 0, 6-B: 2, 7-C: 0, 8-D: 0, 9-E: 0}}
    - {name: Year 2, counts: {1-A: 5, 2-B: 3, 3-C: 1, 4-D: 0, 5-E: 0, 6-B: 3, 7-C: 0, 8-D: 0, 9-E: 0}}
    - {name: Year 3, counts: {1-A: 7, 2-B: 3, 3-C: 1, 4-D: 1, 5-E: 0, 6-B: 3, 7-C: 0, 8-D: 0, 9-E: 0}}
    - {name: Year 4, counts: {1-A: 9, 2-B: 4, 3-C: 1, 4-D: 1, 5-E: 0, 6-B: 3, 7-C: 1, 8-D: 0, 9-E: 0}}
    - {name: Year 5, counts: {1-A: 10, 2-B: 6, 3-C: 1, 4-D: 1, 5-E: 0, 6-B: 4, 7-C: 1, 8-D: 0, 9-E: 0}}
    - {name: Year 6, counts: {1-A: 12, 2-B: 6, 3-C: 2, 4-D: 1, 5-E: 0, 6-B: 4, 7-C: 2, 8-D: 0, 9-E: 0}}
    - {name: Year 7, counts: {1-A: 13, 2-B: 8, 3-C: 2, 4-D: 1, 5-E: 0, 6-B: 4, 7-C: 2, 8-D: 0, 9-E: 0}}
    - {name: Year 8, counts: {1-A: 15, 2-B: 9, 3-C: 2, 4-D: 2, 5-E: 0, 6-B: 5, 7-C: 3, 8-D: 0, 9-E: 0}}
    - {name: Year 9, counts: {1-A: 16, 2-B: 11, 3-C: 2, 4-D: 2, 5-E: 0, 6-B: 5, 7-C: 4, 8-D: 0, 9-E: 0}}
    - {name: Year 10, counts: {1-A: 18, 2-B: 12, 3-C: 2, 4-D: 2, 5-E: 0, 6-B: 5, 7-C: 4, 8-D: 0, 9-E: 0}}
  nodes:
    - {id: X1, name: "Design defect", kind: basic, probability: 1.12e-3}
    - {id: X2, name: "Ineffective supervision", kind: basic, probability: 1.22e-2}
    - {id: X3, name: "Nonstandard procedure: leak sources", kind: basic, probability: 6.81e-2}
    - {id: X4, name: "Poor training: leak source", kind: basic, probability: 7.15e-2}
    - {id: X5, name: "Violent knock", kind: basic, probability: 1.51e-4}
    - {id: X6, name: "Corrosion", kind: basic, probability: 1.17e-3}
    - {id: X7, name: "Seal failure", kind: basic, probability: 5.00e-3}
    - {id: X8, name: "Poor maintenance: leak sources", kind: basic, probability: 2.24e-2}
    - {id: X9, name: "Poor sensor layout", kind: basic, probability: 3.11e-3}
    - {id: X10, name: "Sensor failure", kind: basic, probability: 3.22e-3}
    - {id: X11, name: "Poor maintenance: detection system", kind: basic, probability: 4.68e-2}
    - {id: X12, name: "Overrun", kind: basic, probability: 3.00e-3}
    - {id: X13, name: "Alarm failure", kind: basic, probability: 2.52e-3}
    - {id: X14, name: "Signal failure", kind: basic, probability: 1.70e-3}
    - {id: X15, name: "Power outage", kind: basic, probability: 7.00e-3}
    - {id: X16, name: "ESD valve failure", kind: basic, probability: 1.81e-3}
    - {id: X17, name: "Poor maintenance: auto shutoff", kind: basic, probability: 5.67e-2}
    - {id: X18, name: "Hand-operated valve failure", kind: basic, probability: 2.11e-2}
    - {id: X19, name: "Nonstandard procedure: manual shutoff", kind: basic, probability: 8.76e-2}
    - {id: X20, name: "Decision-making mistake", kind: basic, probability: 5.15e-2}
    - {id: X21, name: "Poor training: manual shutoff", kind: basic, probability: 9.82e-2}
    - {id: X22, name: "Poor maintenance: manual shutoff", kind: basic, probability: 6.22e-2}
    - {id: X23, name: "Lightning strike", kind: basic, probability: 2.17e-5}
    - {id: X24, name: "Static electricity", kind: basic, probability: 3.31e-3}
    - {id: X25, name: "Compressor", kind: basic, probability: 3.61e-3}
    - {id: X26, name: "Generator", kind: basic, probability: 5.04e-3}
    - {id: X27, name: "Pump", kind: basic, probability: 6.22e-4}
    - {id: X28, name: "Hot work", kind: basic, probability: 1.14e-4}
    - {id: X29, name: "Smoke vent", kind: basic, probability: 5.65e-4}
    - {id: X30, name: "Electric spark or arc", kind: basic, probability: 4.50e-4}
    - {id: M1, name: Improper operation, kind: or, inputs: [X2, X3, X4]}
    - {id: S1, name: Leak prevention fails, kind: or, inputs: [X1, M1, X5, X6, X7, X8]}
    - {id: M2, name: No detection, kind: or, inputs: [X9, X10, X11, X12]}
    - {id: S2, name: Leak detection fails, kind: or, inputs: [M2, X13]}
    - {id: M3, name: Automatic shutoff fails, kind: or, inputs: [X14, X15, X16, X17]}
    - {id: M5, name: Operator error, kind: or, inputs: [X19, X20, X21]}
    - {id: M4, name: Manual shutoff fails, kind: or, inputs: [X18, M5, X22]}
    - {id: M6, name: Hot surface, kind: or, inputs: [X25, X26, X27]}
    - {id: M7, name: Heat source, kind: or, inputs: [M6, X28, X29]}
    - {id: S4, name: Ignition prevention fails, kind: or, inputs: [X23, X24, M7, X30]}
    - id: S3
      name: Emergency shutdown fails
      kind: table
      inputs: [S2, M3, M4]
      states: ["true", "false"]
      table: [[1, 0], [0.99, 0.01], [0.99, 0.01], [0.99, 0.01], [1, 0], [0, 1], [0, 1], [0, 1]]
    - id: consequence
      kind: event_tree
      inputs: [S1, S2, S3, S4]
      sequences:
        - {consequence: 1-A, path: [holds]}
        - {consequence: 2-B, path: [fails, holds, holds, holds]}
        - {consequence: 3-C, path: [fails, holds, holds, fails]}
        - {consequence: 4-D, path: [fails, holds, fails, holds]}
        - {consequence: 5-E, path: [fails, holds, fails, fails]}
        - {consequence: 6-B, path: [fails, fails, holds, holds]}
        - {consequence: 7-C, path: [fails, fails, holds, fails]}
        - {consequence: 8-D, path: [fails, fails, fails, holds]}
        - {consequence: 9-E, path: [fails, fails, fails, fails]}
