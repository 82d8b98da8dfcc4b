//! The tree of the names in records.

use std::collections::HashMap;

use crate::limits;

/// The field of the values that have no name.
pub(super) const ROOT: usize = 0;

#[derive(Debug, Default)]
struct Node {
    key: String,
    parent: usize,
    children: HashMap<Vec<u8>, usize>,
    /// Those that every record at this node must have.
    required: Vec<usize>,
    /// The serial number of the record in which it came last.
    last_record: u64,
}

#[derive(Debug)]
pub(super) struct Fields {
    nodes: Vec<Node>,
    /// Whether the keys of outermost records are names even if they are whole numbers.
    pub(super) are_keys_names: bool,
}

impl Fields {
    pub(super) fn new(are_keys_names: bool) -> Fields {
        let nodes = vec![Node::default()];
        Fields {
            nodes,
            are_keys_names,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Makes ready for another walk.
    pub(super) fn rewind(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.last_record = 0);
    }

    /// The field `key` of a `record` at `parent`, or what is wrong with it.
    pub(super) fn enter(
        &mut self,
        parent: usize,
        key: &[u8],
        record: u64,
    ) -> Result<usize, String> {
        let id = match self.nodes[parent].children.get(key) {
            Some(&id) => id,
            None if self.count() > limits::FIELDS => {
                return Err(format!("is over the limit of {} fields", limits::FIELDS));
            }
            None => {
                let id = self.count();
                self.nodes[parent].children.insert(key.to_vec(), id);
                self.nodes.push(Node {
                    key: String::from_utf8_lossy(key).into_owned(),
                    parent,
                    ..Node::default()
                });
                id
            }
        };
        match std::mem::replace(&mut self.nodes[id].last_record, record) == record {
            true => Err("comes twice in one record".into()),
            false => Ok(id),
        }
    }

    /// Every record on the way to the field must have it.
    pub(super) fn require(&mut self, mut id: usize) {
        while id != ROOT {
            let parent = self.nodes[id].parent;
            self.nodes[parent].required.push(id);
            if self.nodes[parent].required.len() > 1 {
                return;
            }
            id = parent;
        }
    }

    /// A required field that the `record` at `id` has not had.
    #[inline]
    pub(super) fn missing(&self, id: usize, record: u64) -> Option<String> {
        let mut required = self.nodes[id].required.iter();
        let missing = required.find(|&&child| self.nodes[child].last_record != record)?;
        Some(self.path(*missing))
    }

    pub(super) fn key(&self, id: usize) -> &str {
        &self.nodes[id].key
    }

    /// The keys that lead to a field, joined by points. Only the last few are kept of a long path.
    pub(super) fn path(&self, mut id: usize) -> String {
        let mut keys = Vec::new();
        while id != ROOT && keys.len() < 8 {
            keys.insert(0, self.key(id));
            id = self.nodes[id].parent;
        }
        keys.join(".")
    }
}
