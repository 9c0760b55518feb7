extends: bop
name: Lower pipe ram, as its paper's code has it
notes: >-
  This variant gives the paper's Table IV, with its bound of 0.9637 on day 105. It differs from the example "Lower pipe
  ram over a campaign" in two ways. The ram, the pods and the control system must all fail, where there any one is
  enough. And the experts are pooled by the paper's own priors. Use it to reproduce the paper, not to decide.
model:
  expert_model: published
  groups:
    - {id: LFLRPCSE, name: Ram and its controls, kind: redundant, coverage: 1, members: [CSNO, BBPYPF, LFLRP]}
    - {id: stack, name: Stack, kind: redundant, members: [SUBBLOW, LFLRPCSE]}
