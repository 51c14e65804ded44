// Networks: flows by step, and vehicles in continuous time.

const MAP_PADDING = 45;
const MOST_NAMES = 70;
const MOST_AMOUNTS = 40;
const ALL_STEPS = -1;
const MAP_COLOURS = { idle: "#cfd4da", used: "#5b8fc9", marked: "#d1453b", sender: "#2f9e6e", receiver: "#7a5bc7" };

/**
 * The load of one frame, or the sum over all.
 * @param {StoredLoad[]} loads
 * @param {number} frame
 * @returns {Load}
 */
function loadAt(loads, frame, stride = 1) {
  const chosen = frame === ALL_STEPS ? loads : loads.filter((load) => load[0] === frame);
  return {
    amount: d3.sum(chosen, (load) => load[1]) * (frame === ALL_STEPS ? stride : 1),
    capacity: frame === ALL_STEPS ? null : (chosen[0]?.[2] ?? null),
    price: d3.max(chosen, (load) => load[3]) ?? 0,
    marked: chosen.some((load) => load[4] === 1),
  };
}

/**
 * @param {string} noun
 * @param {Load} load
 */
function loadText(noun, { amount, capacity, price }) {
  const limit = capacity === null ? "" : ` of ${numberText(capacity)}`;
  return `${noun}: ${numberText(amount)}${limit}${price > 0 ? `\nprice: ${numberText(price)}` : ""}`;
}

/**
 * A slider with a button that plays it.
 * @param {Drawn<HTMLElement>} parent
 * @param {{least: number, most: number, step: number, first: number, delay: number}} range
 * @param {(value: number) => string} show draws a value, and returns its name
 */
function addSlider(parent, { least, most, step, first, delay }, show) {
  const row = parent.insert("div", "svg").attr("class", "slider");
  const button = row.append("button").text("Play");
  const input = row.append("input").attr("type", "range").attr("aria-label", "time");
  input.attr("min", least).attr("max", most).attr("step", step).property("value", first);
  const output = row.append("output");
  const value = () => Number(input.property("value"));
  const isAtEnd = () => value() > most - step / 2;
  const moveTo = (/** @type {number} */ next) =>
    output.text(show(Number(input.property("value", next).property("value"))));
  /** @type {import("d3").Timer | undefined} */
  let timer;
  const pause = () => {
    timer?.stop();
    timer = undefined;
    button.text("Play");
  };
  button.on("click", () => {
    if (timer) return pause();
    if (isAtEnd()) moveTo(least);
    button.text("Pause");
    timer = d3.interval(() => (isAtEnd() || !input.node()?.isConnected ? pause() : moveTo(value() + step)), delay);
  });
  input.on("input", () => moveTo(value()));
  moveTo(first);
}

class NetworkMap {
  /**
   * @param {Drawn<HTMLElement>} parent
   * @param {MapFigure} figure
   */
  constructor(parent, figure) {
    this.figure = figure;
    this.frame = figure.lastFrame > 0 ? ALL_STEPS : 0;
    /** Lines and nodes are thinner in a crowd. */
    this.fineness = Math.max(0.3, Math.min(1, 8 / Math.sqrt(figure.links.length)));
    this.legend = this.makeLegend();

    const points = [...figure.nodes.map((node) => node.at), ...figure.links.flatMap((link) => link.bends)];
    const [[west, east], [south, north]] = [0, 1].map((axis) => rangeOf(points.map((point) => point[axis])));
    const disc = figure.discDiameter;
    this.unit = Math.min((WIDTH - 3 * MAP_PADDING) / (east - west + disc), 520 / (north - south + disc));
    this.height = this.legend.height + this.unit * (north - south + disc) + 2 * MAP_PADDING;
    this.centre = [(west + east) / 2, (south + north) / 2];
    this.zoom = 1;

    this.svg = canvas(parent, this.height).attr("class", "map");
    this.scene = this.svg.append("g").attr("stroke-linejoin", "round");
    this.links = this.addLinks();
    this.nodes = this.addNodes();
    this.legend.draw(this.svg);
    this.clock = label(this.svg, "", [WIDTH - 10, 11], "end").attr("font-weight", "bold");
    const zoom = /** @type {import("d3").ZoomBehavior<SVGSVGElement, any>} */ (d3.zoom()).scaleExtent([1, 60]);
    this.svg.call(
      zoom
        .on("zoom", (_, at, all) => this.scene.attr("transform", String(d3.zoomTransform(all[at]))))
        .on("end", (_, at, all) => {
          this.zoom = d3.zoomTransform(all[at]).k;
          this.redraw();
        }),
    );
  }

  makeLegend() {
    const { legend, links, nodes } = this.figure;
    const loads = [...links, ...nodes].flatMap((part) => part.loads);
    const entries = [
      { name: legend.amount, colour: MAP_COLOURS.used, occurs: loads.some((load) => load[1] > 0) },
      { name: legend.marked, colour: MAP_COLOURS.marked, occurs: loads.some((load) => load[4] === 1) },
      { name: legend.sender, colour: MAP_COLOURS.sender, occurs: nodes.some((node) => node.sends) },
      { name: legend.receiver, colour: MAP_COLOURS.receiver, occurs: nodes.some((node) => node.receives) },
    ].filter((entry) => entry.occurs);
    return new Legend(
      entries.map((entry) => entry.name),
      entries.map((entry) => entry.colour),
    );
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  project([x, y]) {
    const middle = (this.height + this.legend.height) / 2;
    return [WIDTH / 2 + this.unit * (x - this.centre[0]), middle - this.unit * (y - this.centre[1])];
  }

  /**
   * A link bends to its right if others join the same nodes, the more so the higher its rank among them.
   * @param {MapLink} link
   * @param {number} rank 0 if it is alone
   */
  course(link, rank) {
    const [from, to] = [link.from, link.to].map((node) => this.project(this.figure.nodes[node].at));
    if (link.bends.length > 0) return `M${[from, ...link.bends.map((bend) => this.project(bend)), to].join("L")}`;
    const reach = this.fineness * (50 + 15 * rank);
    if (link.from === link.to) return `M${from}c${reach},${reach} ${-reach},${reach} 0,0`;
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const bend = rank * Math.min(0.2, (16 * this.fineness) / Math.hypot(dx, dy));
    return `M${from}q${dx / 2 - bend * dy},${dy / 2 + bend * dx} ${dx},${dy}`;
  }

  addLinks() {
    const { links, vehicles } = this.figure;
    /** @type {Map<string, number>} */
    const counts = new Map();
    const ranks = links.map(({ from, to }) => {
      counts.set(`${from} ${to}`, (counts.get(`${from} ${to}`) ?? 0) + 1);
      return counts.get(`${from} ${to}`) ?? 0;
    });
    const rankOf = (/** @type {MapLink} */ link, /** @type {number} */ at) =>
      vehicles.length > 0 ? 0 : ranks[at] - (counts.has(`${link.to} ${link.from}`) ? 0 : 1);
    const groups = this.scene.append("g").selectAll("g").data(links).enter().append("g").attr("class", "link");
    const paths = groups
      .append("path")
      .attr("fill", "none")
      .attr("d", (link, at) => this.course(link, rankOf(link, at)));
    groups.append("title");
    const middles = paths.nodes().map((path, at) => (links[at].loads.length > 0 ? middleOf(path) : undefined));
    groups
      .filter((_, at) => middles[at] !== undefined)
      .append("polygon")
      .attr("points", "1,0 -1,1 -0.5,0 -1,-1");
    groups
      .filter((link) => link.loads.length > 0)
      .order()
      .raise();
    const used = links.filter((link) => link.loads.length > 0).length;
    const amounts = this.scene
      .append("g")
      .attr("text-anchor", "middle")
      .selectAll("text")
      .data(used <= MOST_AMOUNTS ? d3.range(links.length).filter((at) => middles[at]) : [])
      .enter()
      .append("text")
      .call(halo);
    return { groups: groups.nodes(), middles, amounts };
  }

  addNodes() {
    const { nodes } = this.figure;
    const groups = this.scene.append("g").selectAll("g").data(nodes).enter().append("g").attr("class", "node");
    groups.append("circle").attr("class", "store").attr("fill-opacity", 0.45);
    const largest = d3.max(nodes, (node) => node.size) || 1;
    const radius = (/** @type {MapNode} */ node) =>
      this.fineness * (node.sends || node.receives ? 6 + 7 * Math.sqrt(node.size / largest) : 4);
    const fill = (/** @type {MapNode} */ node) =>
      node.sends ? MAP_COLOURS.sender : node.receives ? MAP_COLOURS.receiver : "#fff";
    groups
      .append("circle")
      .attr("r", radius)
      .attr("fill", fill)
      .attr("stroke", (node) => (node.receives ? MAP_COLOURS.receiver : node.sends ? MAP_COLOURS.sender : "#777"))
      .attr("stroke-width", (node) => this.fineness * (node.sends && node.receives ? 4 : 1.2));
    groups.append("title");
    groups
      .append("text")
      .attr("text-anchor", "middle")
      .attr("y", (node) => -radius(node) - 5)
      .call(halo);
    return groups;
  }

  /**
   * The greatest load in the kind of view that is shown, so that all steps share a scale.
   * @param {{loads: StoredLoad[]}[]} parts
   */
  greatest(parts) {
    const of = (/** @type {StoredLoad[]} */ loads) =>
      this.frame === ALL_STEPS ? loadAt(loads, ALL_STEPS, this.figure.stride).amount : d3.max(loads, (load) => load[1]);
    return d3.max(parts, (part) => of(part.loads)) || 1;
  }

  /** Sizes shrink as the zoom grows, so that they stay the same on the screen. */
  redraw() {
    const { links, nodes, legend, stride } = this.figure;
    const greatest = this.greatest(links);
    const loads = links.map((link) => loadAt(link.loads, this.frame, stride));
    links.forEach((link, at) => {
      const load = loads[at];
      const paint = load.marked ? MAP_COLOURS.marked : load.amount > 0 ? MAP_COLOURS.used : MAP_COLOURS.idle;
      const width = (1 + this.fineness * (load.amount > 0 ? 0.5 + (10 * load.amount) / greatest : 0)) / this.zoom;
      const group = d3.select(this.links.groups[at]).classed("marked", load.marked);
      group.select("path").attr("stroke", paint).attr("stroke-width", width);
      group.select("title").text(link.loads.length > 0 ? `${link.name}\n${loadText(legend.amount, load)}` : link.name);
      const size = load.amount > 0 ? 0.85 * width + (4 * this.fineness) / this.zoom : 0;
      group.select("polygon").attr("fill", paint).attr("transform", `${this.links.middles[at]?.frame} scale(${size})`);
    });
    this.links.amounts
      .text((at) => (loads[at].amount > 0 ? numberText(Number(loads[at].amount.toPrecision(4))) : ""))
      .attr("transform", (at) => `translate(${this.links.middles[at]?.at}) scale(${1 / this.zoom})`)
      .attr("x", (at) => 22 * (this.links.middles[at]?.side[0] ?? 0))
      .attr("y", (at) => 4 + 17 * (this.links.middles[at]?.side[1] ?? 0));

    const fullest = this.greatest(nodes);
    const held = (/** @type {MapNode} */ node) => loadAt(node.loads, this.frame, stride);
    this.nodes.attr("transform", (node) => `translate(${this.project(node.at)}) scale(${1 / this.zoom})`);
    this.nodes
      .select(".store")
      .attr("fill", (node) => (held(node).marked ? MAP_COLOURS.marked : MAP_COLOURS.used))
      .attr("r", (node) =>
        held(node).amount > 0 || held(node).marked
          ? this.fineness * (8 + 12 * Math.sqrt(held(node).amount / fullest))
          : 0,
      );
    this.nodes
      .select("text")
      .text((node) => (nodes.length <= MOST_NAMES * this.zoom ** 2 ? fitted(node.name, 140) : ""));
    this.nodes
      .select("title")
      .text((node) =>
        [node.name, node.note, node.loads.length > 0 ? loadText("waiting", held(node)) : ""].filter(Boolean).join("\n"),
      );
  }

  /** @param {number} frame */
  showFrame(frame) {
    this.frame = frame;
    this.redraw();
    const name = frame === ALL_STEPS ? "all steps" : `step ${frame * this.figure.stride}`;
    this.clock.text(name);
    return name;
  }
}

/**
 * Keeps text legible above lines.
 * @param {Drawn<SVGTextElement>} text
 */
function halo(text) {
  text.attr("stroke", "#fff").attr("stroke-width", 3).attr("paint-order", "stroke").attr("pointer-events", "none");
}

/**
 * The middle of a path, the direction to its right, and a transform that points along it.
 * @param {SVGPathElement} path
 */
function middleOf(path) {
  const [one, next] = [0.5, 0.52].map((share) => path.getPointAtLength(share * path.getTotalLength()));
  const angle = Math.atan2(next.y - one.y, next.x - one.x);
  const at = [one.x, one.y];
  return {
    at,
    side: [-Math.sin(angle), Math.cos(angle)],
    frame: `translate(${at}) rotate(${(angle * 180) / Math.PI})`,
  };
}

/**
 * Nothing before it leaves or after it arrives.
 * @param {Vehicle} vehicle
 * @param {number} time
 */
function whereIs({ moments }, time) {
  const next = moments.findIndex((moment, at) => at > 0 && moment.time >= time);
  if (next < 0 || time < moments[0].time) return undefined;
  const [from, to] = [moments[next - 1], moments[next]];
  const along = to.time > from.time ? (time - from.time) / (to.time - from.time) : 0;
  const at = /** @type {Point} */ (from.at.map((start, axis) => start + along * (to.at[axis] - start)));
  return { at, sheltered: from.sheltered && to.sheltered };
}

/**
 * @param {Drawn<HTMLElement>} parent
 * @param {NetworkMap} map
 */
function addVehicles(parent, map) {
  const { vehicles, discDiameter } = map.figure;
  const paint = (/** @type {Vehicle} */ _, /** @type {number} */ at) => colour(at);
  map.scene
    .append("g")
    .attr("fill", "none")
    .attr("stroke-opacity", 0.45)
    .selectAll("path")
    .data(vehicles)
    .enter()
    .append("path")
    .attr("stroke", paint)
    .attr("stroke-width", 2.5)
    .attr("vector-effect", "non-scaling-stroke")
    .attr("d", (vehicle) => d3.line()(vehicle.moments.map((moment) => map.project(moment.at))));
  const groups = map.scene.append("g").selectAll("g").data(vehicles).enter().append("g").attr("class", "vehicle");
  const discs = groups
    .attr("fill", paint)
    .append("circle")
    .attr("fill-opacity", 0.25)
    .attr("stroke", paint)
    .attr("vector-effect", "non-scaling-stroke");
  groups.append("circle").attr("r", 1.5 + 2.5 * map.fineness);
  groups.append("title").text((vehicle) => vehicle.name);
  if (vehicles.length <= MOST_AMOUNTS) {
    groups
      .append("text")
      .attr("x", 7)
      .attr("y", 14)
      .attr("font-weight", "bold")
      .call(halo)
      .text(({ name }) => fitted(name, 140));
  }
  const [least, most] = rangeOf(vehicles.flatMap(({ moments }) => moments.map((moment) => moment.time)));
  addSlider(
    parent,
    { least, most, step: (most - least) / 500, first: least + 0.4 * (most - least), delay: 30 },
    (time) => {
      const places = vehicles.map((vehicle) => whereIs(vehicle, time));
      groups.attr("visibility", (_, at) => (places[at] ? "visible" : "hidden"));
      groups.attr("transform", (_, at) => `translate(${map.project(places[at]?.at ?? [0, 0])})`);
      discs.attr("r", (_, at) => (places[at]?.sheltered ? 0 : (map.unit * discDiameter) / 2));
      return map.clock.text(`time ${numberText(Number(time.toPrecision(4)))}`).text();
    },
  );
}

/**
 * @param {Drawn<HTMLElement>} parent
 * @param {MapFigure} figure
 */
function drawMap(parent, figure) {
  const map = new NetworkMap(parent, figure);
  if (figure.lastFrame > 0) {
    const range = { least: ALL_STEPS, most: figure.lastFrame, step: 1, first: ALL_STEPS, delay: 400 };
    return addSlider(parent, range, (frame) => map.showFrame(frame));
  }
  map.redraw();
  if (figure.vehicles.length > 0) addVehicles(parent, map);
}
