//! Draws the wires. In the channel before each column, a wire has one upright rail, from which
//! its readers branch off. A wire that leads back does so below everything else.

use std::collections::BTreeMap;

use super::place::Placement;
use super::symbol::Outlet;

pub(super) type Point = (i32, i32);

/// Where a wire meets its pins in one channel.
#[derive(Clone, Default)]
struct Rail {
    from: Outlet,
    /// The height at which the wire comes from the left.
    arrival: Option<i32>,
    pins: Vec<i32>,
    /// The height of the wire's way back, if the rail leads to that.
    way_back: Option<i32>,
    /// Counted from the left.
    track: i32,
}

impl Rail {
    fn stops(&self) -> impl Iterator<Item = i32> {
        self.pins.iter().copied().chain(self.arrival).chain(self.way_back)
    }

    fn span(&self) -> (i32, i32) {
        (self.stops().min().unwrap_or(0), self.stops().max().unwrap_or(0))
    }

    fn covers(&self, height: i32) -> bool {
        (self.span().0..=self.span().1).contains(&height)
    }

    /// The crossings that arise where this rail stands left of another.
    fn crossings(&self, right: &Rail) -> usize {
        let mine = self.pins.iter().filter(|&&pin| right.covers(pin)).count();
        mine + usize::from(right.arrival.is_some_and(|height| self.covers(height)))
    }
}

/// Orders rails for few crossings. Those that do not overlap share a track.
fn assign_tracks(rails: impl Iterator<Item = Rail>) -> Vec<Rail> {
    let mut ordered: Vec<Rail> = Vec::new();
    for rail in rails {
        let crossings = |&at: &usize| {
            let left: usize = ordered[..at].iter().map(|other| other.crossings(&rail)).sum();
            left + ordered[at..].iter().map(|other| rail.crossings(other)).sum::<usize>()
        };
        ordered.insert((0..=ordered.len()).rev().min_by_key(crossings).unwrap_or(0), rail);
    }
    for at in 0..ordered.len() {
        let (top, bottom) = ordered[at].span();
        let meets = |other: &&Rail| other.span().0 <= bottom + 1 && top <= other.span().1 + 1;
        let after = ordered[..at].iter().filter(meets).map(|other| other.track + 1).max();
        ordered[at].track = after.unwrap_or(0);
    }
    ordered
}

pub(super) struct Routing {
    /// The rails before each column.
    channels: Vec<Vec<Rail>>,
    /// The height of the lowest symbol or wire.
    pub bottom: i32,
}

/// One wire: its straight pieces, and the points where they branch.
pub(super) struct Wire {
    pub pieces: Vec<[Point; 2]>,
    pub junctions: Vec<Point>,
}

impl Routing {
    pub fn new(placement: &Placement) -> Self {
        let Placement { symbols, columns, heights, sections } = placement;
        let edges = symbols.iter().zip(heights).map(|(symbol, at)| at + symbol.half_height());
        let mut bottom = edges.max().unwrap_or(0);
        let mut ways_back = BTreeMap::new();
        let mut channels = vec![BTreeMap::<Outlet, Rail>::new(); sections.len()];
        for (index, symbol) in symbols.iter().enumerate() {
            for (pin, height) in symbol.pins.iter().zip(symbol.pin_heights(heights[index])) {
                let (from, column) = (pin.wire(), columns[index]);
                let blank = Rail { from, ..Rail::default() };
                let mut start = column;
                if columns[pin.from] >= column {
                    start = columns[pin.from] + 1;
                    let way = *ways_back.entry(from).or_insert_with(|| {
                        bottom += 2;
                        bottom
                    });
                    for end in [start, column] {
                        channels[end].entry(from).or_insert(blank.clone()).way_back = Some(way);
                    }
                }
                channels[column].entry(from).or_insert(blank.clone()).pins.push(height);
                channels[start].entry(from).or_insert(blank).arrival = Some(placement.start(from));
            }
        }
        let channels = channels.into_iter().map(|rails| assign_tracks(rails.into_values()));
        Self { channels: channels.collect(), bottom }
    }

    pub fn tracks(&self, column: usize) -> i32 {
        self.channels[column].iter().map(|rail| rail.track + 1).max().unwrap_or(0)
    }

    /// The wire that leaves its symbol at `start`. `track_x` says where a track of a column's
    /// channel lies, and `pin_x` where the wires to that column end.
    pub fn wire(
        &self,
        from: Outlet,
        start: Point,
        track_x: impl Fn(usize, i32) -> i32,
        pin_x: impl Fn(usize) -> i32,
    ) -> Wire {
        let (mut pieces, mut stops, mut way_back) = (Vec::new(), Vec::new(), Vec::new());
        let mut end = start;
        for (column, rails) in self.channels.iter().enumerate() {
            let Some(rail) = rails.iter().find(|rail| rail.from == from) else { continue };
            let (x, (top, bottom)) = (track_x(column, rail.track), rail.span());
            pieces.push([(x, top), (x, bottom)]);
            pieces.extend(rail.pins.iter().map(|&y| [(x, y), (pin_x(column), y)]));
            stops.extend(rail.stops().map(|y| (x, y)));
            way_back.extend(rail.way_back.map(|y| (x, y)));
            end = rail.arrival.map_or(end, |y| (x, y));
        }
        pieces.push([start, end]);
        pieces.extend(way_back.first().zip(way_back.last()).map(|(&left, &right)| [left, right]));
        pieces.retain(|[a, b]| a != b);
        let branches = |point: Point| -> usize {
            let touch = |&[a, b]: &[Point; 2]| match () {
                _ if point == a || point == b => 1,
                _ if (a.0..=b.0).contains(&point.0) && (a.1..=b.1).contains(&point.1) => 2,
                _ => 0,
            };
            pieces.iter().map(touch).sum()
        };
        stops.sort_unstable();
        stops.dedup();
        stops.retain(|&point| branches(point) > 2);
        Wire { pieces, junctions: stops }
    }
}
