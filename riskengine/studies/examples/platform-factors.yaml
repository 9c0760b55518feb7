format: 1
kind: dematel
name: Fire and explosion factors on a platform
notes: >-
  Figures from Meng and others (2019), on DEMATEL and Bayesian networks for offshore platform leaks. The experts'
  matrix is unpublished, so this example starts from its sums R and D.
model:
  factors:
    - {name: A1, description: Design defect, subsystem: SS1 Leak sources, event: E1 Process leaks, r: 1.224, d: 0.687}
    - {name: A2, description: Improper operation, subsystem: SS1 Leak sources, event: E1 Process leaks, r: 0.963, d: 1.389}
    - {name: A3, description: Violent knock, subsystem: SS1 Leak sources, event: E2 Pipe and tank leaks, r: 0.747, d: 0.462}
    - {name: A4, description: Corrosion, subsystem: SS1 Leak sources, event: E2 Pipe and tank leaks, r: 0.813, d: 0.602}
    - {name: A5, description: Seal failure, subsystem: SS1 Leak sources, event: E2 Pipe and tank leaks, r: 0.699, d: 0.793}
    - {name: A6, description: Lightning strike, subsystem: SS2 Ignition sources, event: E3 Lightning, r: 0.370, d: 0.096}
    - {name: A7, description: Static electricity, subsystem: SS2 Ignition sources, event: E4 Static electricity, r: 0.378, d: 0.510}
    - {name: A8, description: Compressor, subsystem: SS2 Ignition sources, event: E5 Heat sources, r: 0.275, d: 0.779}
    - {name: A9, description: Generator, subsystem: SS2 Ignition sources, event: E5 Heat sources, r: 0.060, d: 0.417}
    - {name: A10, description: Pump, subsystem: SS2 Ignition sources, event: E5 Heat sources, r: 0.288, d: 0.829}
    - {name: A11, description: Hot work, subsystem: SS2 Ignition sources, event: E5 Heat sources, r: 0.219, d: 0.567}
    - {name: A12, description: Smoke vent, subsystem: SS2 Ignition sources, event: E5 Heat sources, r: 0.167, d: 0.610}
    - {name: A13, description: Electric spark or arc, subsystem: SS2 Ignition sources, event: E6 Sparks and arcs, r: 0.185, d: 0.590}
    - {name: A14, description: Poor sensor layout, subsystem: SS3 Safety systems, event: E7 Fire and gas system, r: 0.533, d: 0.516}
    - {name: A15, description: Overrun, subsystem: SS3 Safety systems, event: E7 Fire and gas system, r: 0.463, d: 1.476}
    - {name: A16, description: Poor ventilation, subsystem: SS3 Safety systems, event: E7 Fire and gas system, r: 0.632, d: 0.974}
    - {name: A17, description: Sensor failure, subsystem: SS3 Safety systems, event: E7 Fire and gas system, r: 0.459, d: 0.719}
    - {name: A18, description: Alarm failure, subsystem: SS3 Safety systems, event: E7 Fire and gas system, r: 0.302, d: 0.823}
    - {name: A19, description: Manual valve failure, subsystem: SS3 Safety systems, event: E8 Emergency shutdown, r: 0.399, d: 0.632}
    - {name: A20, description: Lack of skills, subsystem: SS3 Safety systems, event: E8 Emergency shutdown, r: 0.784, d: 0.953}
    - {name: A21, description: Signal failure, subsystem: SS3 Safety systems, event: E8 Emergency shutdown, r: 0.365, d: 0.678}
    - {name: A22, description: Power outage, subsystem: SS3 Safety systems, event: E8 Emergency shutdown, r: 0.416, d: 0.416}
    - {name: A23, description: ESD valve failure, subsystem: SS3 Safety systems, event: E8 Emergency shutdown, r: 0.452, d: 0.679}
    - {name: A24, description: Fire alarm failure, subsystem: SS3 Safety systems, event: E9 Fire fighting, r: 0.306, d: 0.769}
    - {name: A25, description: Smoke detector failure, subsystem: SS3 Safety systems, event: E9 Fire fighting, r: 0.361, d: 0.672}
    - {name: A26, description: Sprinkler failure, subsystem: SS3 Safety systems, event: E9 Fire fighting, r: 0.216, d: 0.918}
    - {name: A27, description: Poor pipe layout, subsystem: SS3 Safety systems, event: E9 Fire fighting, r: 0.596, d: 0.464}
    - {name: A28, description: Management practice, subsystem: SS4 Organisation, event: E10 Administration, r: 1.378, d: 0.392}
    - {name: A29, description: Policy and procedure, subsystem: SS4 Organisation, event: E10 Administration, r: 1.339, d: 0.336}
    - {name: A30, description: Ineffective supervision, subsystem: SS4 Organisation, event: E10 Administration, r: 1.674, d: 0.790}
    - {name: A31, description: Nonstandard procedure, subsystem: SS4 Organisation, event: E11 Inspection and maintenance, r: 1.254, d: 0.711}
    - {name: A32, description: Poor maintenance, subsystem: SS4 Organisation, event: E11 Inspection and maintenance, r: 1.203, d: 0.626}
    - {name: A33, description: Poor training, subsystem: SS4 Organisation, event: E12 Training, r: 1.543, d: 0.560}
    - {name: A34, description: Weak incentives, subsystem: SS4 Organisation, event: E12 Training, r: 1.197, d: 0.335}
    - {name: A35, description: Wrong decision, subsystem: SS4 Organisation, event: E13 Decisions, r: 1.319, d: 0.813}
