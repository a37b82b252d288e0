"""The methods, as functions on arrays and frozen dataclasses. No files, printing or cards.

"The thesis" is Chandrasekharan's of 1966, and docs/published.md lists the other sources. To read
the modules beside a textbook, take them in this order:

- One system: `units`, `hydro`, `outage`, `loads`, `risk`, `frequency`, `shortcuts` and `deficit`.
- Reserves and outage records: `firm`, `spinning` and `rates`.
- Areas that are tied together: `tie`, with `lending`; and `neighbours`, with `joint_help`.
- Transmission: `network`, `supply`, `weather`, `line`, and `composite`, with `shortage`.

`helpers/` holds the arithmetic and the checks that these share.
"""
