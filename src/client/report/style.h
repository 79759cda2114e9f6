#pragma once

namespace apsp2::client {

constexpr const char* kStyle = R"css(
:root { color-scheme: light dark; --page: #f4f5f9; --card: #fff; --ink: #1b2033; --faint: #5d6680;
  --rule: #e1e4ee; --accent: #5566d9; --night: #0f1326; }
@media (prefers-color-scheme: dark) {
  :root { --page: #080a16; --card: #151a30; --ink: #e8eaf5; --faint: #9aa3c0; --rule: #2a3152;
    --accent: #8493f5; }
}
* { box-sizing: border-box; }
body { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 16px;
  max-width: 1160px; margin: 0 auto; padding: 28px 20px; background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, "Liberation Sans", sans-serif; font-variant-numeric: tabular-nums; }
body > * { grid-column: 1 / -1; margin: 0; }
@media (min-width: 860px) { #distances, #central { grid-column: auto; } }
header { overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 30px; }
h2 { margin: 0 0 12px; font-size: 17px; }
.remark { margin: 4px 0 0; color: var(--faint); }
.notice { margin: 10px 0 0; padding: 6px 12px; border-left: 3px solid #ffa45c; background: var(--card); }
section, #figures { padding: 18px 22px; border: 1px solid var(--rule); border-radius: 12px;
  background: var(--card); overflow-x: auto; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 12px; margin: 0 0 10px; }
dt { color: var(--faint); font-size: 13px; }
dd { margin: 0; font-size: 26px; font-weight: 600; }
svg { display: block; width: 100%; }

figure { border-radius: 12px; background: var(--night); overflow: hidden; }
figcaption { display: flex; flex-wrap: wrap; gap: 4px 24px; justify-content: space-between;
  padding: 0 22px 14px; color: #9aa3c0; font-size: 13px; }
.legend { white-space: nowrap; }
.legend i { display: inline-block; width: 14px; height: 9px; }
.links { fill: none; stroke: #8fa2ee; stroke-width: 3; }
.labels { pointer-events: none; }
.labels path { stroke: #fff; stroke-width: 22; stroke-linecap: round; }
.labels text { fill: #fff; stroke: var(--night); stroke-width: 14; stroke-linejoin: round;
  paint-order: stroke; font-size: 56px; font-weight: 600; text-anchor: middle; }
circle:hover { stroke: #fff; stroke-width: 14; }

#histogram rect { fill: var(--accent); }
#histogram rect:hover { fill: #ffa45c; }
#histogram text { fill: var(--faint); font-size: 12px; }
.grid { stroke: var(--rule); }

table { width: 100%; border-collapse: collapse; font-size: 14px; }
th { color: var(--faint); font-size: 13px; font-weight: 400; text-align: left; }
th, td { padding: 3px 0 3px 16px; }
td { border-top: 1px solid var(--rule); }
tr > :first-child { padding-left: 0; }
bdi { display: block; max-height: 6em; overflow: auto; overflow-wrap: anywhere; white-space: pre-wrap; }
#central tr > :not(:first-child), #stages tr > :nth-child(2) { text-align: right; }
#stages td:first-child { white-space: nowrap; }
#stages td:last-child { width: 60%; color: var(--faint); }
.bar { width: 120px; height: 8px; border-radius: 4px; background: var(--rule); overflow: hidden; }
.bar i { display: block; height: 100%; background: var(--accent); }
)css";

}  // namespace apsp2::client
