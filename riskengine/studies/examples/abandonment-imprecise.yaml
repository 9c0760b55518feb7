extends: abandonment
name: Plugging and abandonment, with an imprecise leak
notes: >-
  The abandonment example, where causes that are not modelled give a leak with a probability between 0.002 and 0.01,
  at best estimate 0.005. Its figures are illustrative.
model:
  imprecise:
    - {node: leak, leak_min: 0.002, leak: 0.005, leak_max: 0.01}
