//! The cycles that pass through a landmark, which are the states of lowest rank.

use rayon::prelude::*;
use vector::Isa;

use super::census::OrbitCensus;
use super::found::{Found, NamedCycle};
use super::order::StateOrder;
use super::task::OrbitTask;
use super::uniformity::{self, CycleStretch};
use crate::WordMap;

/// Walks that advance together.
const LANES: usize = 1024;
/// Lanes are examined one by one only if one in their group of this many has stopped.
const GROUP: usize = 64;
/// Landmarks that a thread takes at a time.
const SHARE: usize = 32 * LANES;
/// In place of a landmark: the walk meets none, or the node has been dealt with.
const NOWHERE: u32 = u32::MAX;

/// The walk from one landmark to the next.
#[derive(Clone, Copy, Default)]
struct Node {
    next: u32,
    steps: u32,
    least_state: u32,
}

/// Finds the cycles through the first `count` states, and tallies the long ones into `census`.
pub(super) fn search(task: OrbitTask, count: u64, census: &mut OrbitCensus) -> Found {
    let order = task.order;
    let mut nodes = vec![Node::default(); count as usize];
    let shares = nodes.par_chunks_mut(SHARE).enumerate();
    shares.for_each(|(share, nodes)| {
        Isa::current().run(
            #[inline(always)]
            || {
                walk(
                    task.next,
                    order,
                    count as u32,
                    (share * SHARE) as u32,
                    nodes,
                )
            },
        );
        (task.progress)(nodes.len() as u64 * (order.states() / count));
    });

    let mut found = Found::default();
    let (mut path, mut untallied) = (Vec::new(), order.states());
    for start in 0..count as u32 {
        let mut at = start;
        path.clear();
        while let Some(node) = nodes
            .get_mut(at as usize)
            .filter(|node| node.next != NOWHERE)
        {
            path.push(at);
            at = std::mem::replace(&mut node.next, NOWHERE);
        }
        let Some(entry) = path.iter().position(|&rank| rank == at) else {
            continue;
        };
        let cycle = path[entry..]
            .iter()
            .map(|&rank| (rank, nodes[rank as usize]));
        let (mut length, mut leader_rank, mut state) = (0, u32::MAX, u32::MAX);
        for (rank, node) in cycle.clone() {
            length += u64::from(node.steps);
            (leader_rank, state) = (leader_rank.min(rank), state.min(node.least_state));
        }
        let group = found.0.entry(length).or_default();
        group.count += 1;
        group.name(NamedCycle { leader_rank, state });
        if order.is_long(length) {
            let stretches = cycle.map(|(rank, node)| CycleStretch {
                steps: node.steps,
                start: order.state(rank),
            });
            uniformity::tally(task, state, stretches.collect(), census);
            untallied -= length;
        }
    }
    (task.progress)(untallied);
    found
}

/// What a lane needs only when its walk begins or ends.
#[derive(Clone, Copy)]
struct LandmarkWalk {
    node: usize,
    began: u64,
}

/// Fills in the nodes of the landmarks from rank `first` on. A lane that is done takes the next.
#[inline(always)]
fn walk(next: &dyn WordMap, order: StateOrder, landmarks: u32, first: u32, nodes: &mut [Node]) {
    let start_of = |node: usize| order.state(first + node as u32);
    let mut waiting = 0..nodes.len();
    let begun = waiting.by_ref().take(LANES);
    let mut walks: Vec<LandmarkWalk> = begun.map(|node| LandmarkWalk { node, began: 0 }).collect();
    let mut states: Vec<u32> = walks.iter().map(|walk| start_of(walk.node)).collect();
    let mut least = states.clone();
    // A walk that returns to its marker is caught in a cycle with no landmark (Brent's method).
    let mut markers = states.clone();
    let (mut now, mut next_marking) = (0, 1);
    let mut stopped = Vec::new();

    while !walks.is_empty() {
        next.apply(&mut states);
        now += 1;
        let has_stopped = |state, marker| (order.rank(state) < landmarks) | (state == marker);
        let groups = states.chunks_mut(GROUP).zip(markers.chunks(GROUP));
        for (group, (states, markers)) in groups.enumerate() {
            let mut flags = [0u8; GROUP];
            let mut any = 0;
            for ((state, &marker), flag) in states.iter_mut().zip(markers).zip(&mut flags) {
                *state &= order.mask;
                *flag = u8::from(has_stopped(*state, marker));
                any |= *flag;
            }
            if any != 0 {
                let lanes = (group * GROUP..).zip(flags);
                stopped.extend(lanes.filter(|&(_, flag)| flag != 0).map(|(lane, _)| lane));
            }
        }
        // From the last lane down, so that removing one moves none that is still to come.
        while let Some(lane) = stopped.pop() {
            let rank = order.rank(states[lane]);
            nodes[walks[lane].node] = Node {
                next: if rank < landmarks { rank } else { NOWHERE },
                steps: (now - walks[lane].began) as u32,
                least_state: least[lane],
            };
            if let Some(node) = waiting.next() {
                walks[lane] = LandmarkWalk { node, began: now };
                [states[lane], least[lane], markers[lane]] = [start_of(node); 3];
            } else {
                walks.swap_remove(lane);
                for column in [&mut states, &mut least, &mut markers] {
                    column.swap_remove(lane);
                }
            }
        }
        for (least, &state) in least.iter_mut().zip(&states) {
            *least = state.min(*least);
        }
        if now == next_marking {
            markers.copy_from_slice(&states);
            let oldest = walks.iter().map(|walk| now - walk.began).max();
            next_marking = now + oldest.unwrap_or(0) / 2 + 1;
        }
    }
}
