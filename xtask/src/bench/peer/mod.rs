//! 5G's LDPC code, as the crate `ldpc-toolbox` decodes it: at rate 1/2, and under HARQ.

mod graph;
mod harq;

use anyhow::{Result, ensure};
use codec::Bits;
use ldpc_toolbox::decoder::LdpcDecoder;
use ldpc_toolbox::decoder::factory::{DecoderFactory, DecoderImplementation};

use self::graph::Graph;
pub(super) use self::harq::Harq;
use super::link::{Line, Link};

/// One packet of 2 K symbols with no CRC, and a layered decoder in 8 bits.
pub(super) struct HalfRate {
    graph: Graph,
    decoder: Box<dyn LdpcDecoder>,
}

impl HalfRate {
    const ITERATIONS: usize = 20;

    pub(super) fn new(k: usize) -> Result<Self> {
        let graph = Graph::new(k)?;
        ensure!(graph.lengths().contains(&(2 * k)), "K = {k} is too small for base graph 2");
        let decoder = DecoderImplementation::HLAminstari8.build_decoder(graph.matrix(2 * k));
        Ok(Self { graph, decoder })
    }
}

impl Link for HalfRate {
    fn carry(&mut self, message: &Bits, line: &mut Line) -> Result<Option<Bits>> {
        let (mut codeword, punctured) = (message.iter().collect(), self.graph.punctured());
        self.graph.encode(&mut codeword, 2 * message.len());
        let mut llrs = vec![0.0; punctured];
        line.send(codeword[punctured..].iter().copied(), &mut llrs);
        let (Ok(output) | Err(output)) = self.decoder.decode(&llrs, Self::ITERATIONS);
        Ok(Some(bits(&output.codeword[..message.len()])))
    }
}

fn bits(decisions: &[u8]) -> Bits {
    decisions.iter().map(|&decision| decision == 1).collect()
}
