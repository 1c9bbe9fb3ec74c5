//! Counts how often each instruction runs, from QEMU's log.
//!
//! The log lists a block's instructions when QEMU translates it, and has a line for each time that
//! a block runs. A block is straight code: all of it runs, or none.

use anyhow::{Context, Result};
use std::collections::{BTreeMap, HashMap};
use std::io::BufRead;

/// One instruction of the firmware.
#[derive(Default)]
pub struct Instruction {
    /// Its disassembly.
    pub text: String,
    /// How often it ran while the firmware's stopwatch did.
    pub count: u64,
}

/// The runs of one frame.
pub struct Trace {
    /// Every instruction that ran, by address.
    pub instructions: BTreeMap<u64, Instruction>,
    /// For each pair of blocks that ran one after the other, how often they did: by the address
    /// that the first ends at and the one that the second starts at.
    pub jumps: HashMap<(u64, u64), u64>,
}

struct Block {
    addresses: Vec<u64>,
    /// How often each block ran right after this one.
    successors: Vec<(usize, u64)>,
}

impl Trace {
    /// Counts from each odd call of the function at `clock` to the next call.
    pub fn read(log: &mut dyn BufRead, clock: u64) -> Result<Self> {
        let mut instructions = BTreeMap::<u64, Instruction>::new();
        let mut blocks = Vec::<Block>::new();
        let mut block_at = HashMap::new();
        let mut translated = Vec::new();
        let (mut announced, mut previous, mut counting) = (None::<usize>, 0, false);

        let mut line = String::new();
        while log.read_line(&mut line)? > 0 {
            if let Some(rest) = line.strip_prefix("Trace 0: 0x") {
                // The block before this one has run, since the log did not take it back.
                if let Some(current) = announced {
                    counting ^= blocks[current].addresses[0] == clock;
                    if counting {
                        blocks[previous].count_successor(current);
                    }
                    previous = current;
                }
                let (translation, _) = leading_hex(rest, ' ')?;
                if !translated.is_empty() {
                    block_at.insert(translation, blocks.len());
                    blocks.push(Block {
                        addresses: std::mem::take(&mut translated),
                        successors: Vec::new(),
                    });
                }
                let block = block_at.get(&translation).copied();
                announced = Some(block.context("this QEMU's log has no disassembly")?);
            } else if line.starts_with("Stopped execution") {
                announced = None;
            } else if let Some(rest) = line.strip_prefix("0x") {
                let (address, rest) = leading_hex(rest, ':')?;
                // The instruction's bytes come first, and end at two spaces.
                let text = rest.trim().split_once("  ").map_or(rest, |(_, text)| text);
                instructions.entry(address).or_default().text = text.trim().to_owned();
                translated.push(address);
            }
            line.clear();
        }
        Ok(Self::from_blocks(&blocks, instructions))
    }

    fn from_blocks(blocks: &[Block], mut instructions: BTreeMap<u64, Instruction>) -> Self {
        let mut jumps = HashMap::new();
        for block in blocks {
            let end = block.addresses[block.addresses.len() - 1];
            for &(successor, count) in &block.successors {
                let addresses = &blocks[successor].addresses;
                *jumps.entry((end, addresses[0])).or_default() += count;
                for address in addresses {
                    instructions.entry(*address).or_default().count += count;
                }
            }
        }
        instructions.retain(|_, instruction| instruction.count > 0);
        Self {
            instructions,
            jumps,
        }
    }

    /// How many instructions ran.
    pub fn total(&self) -> u64 {
        self.instructions.values().map(|one| one.count).sum()
    }
}

impl Block {
    fn count_successor(&mut self, block: usize) {
        match self
            .successors
            .iter_mut()
            .find(|(known, _)| *known == block)
        {
            Some((_, count)) => *count += 1,
            None => self.successors.push((block, 1)),
        }
    }
}

fn leading_hex(text: &str, end: char) -> Result<(u64, &str)> {
    let parts = text.split_once(end);
    let parsed = parts.and_then(|(hex, rest)| Some((u64::from_str_radix(hex, 16).ok()?, rest)));
    parsed.with_context(|| format!("cannot read QEMU's log at `0x{}`", text.trim_end()))
}
