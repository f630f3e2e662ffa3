// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// A multisig for tests that speaks the MCMS protocol: signers approve a Merkle root, and anyone runs its operations.
contract RootMultiSig {
    struct Metadata {
        uint256 chainId;
        address multiSig;
        uint40 preOpCount;
        uint40 postOpCount;
        bool overridePreviousRoot;
    }

    struct Op {
        uint256 chainId;
        address multiSig;
        uint40 nonce;
        address to;
        uint256 value;
        bytes data;
    }

    struct Sig {
        uint8 v;
        bytes32 r;
        bytes32 s;
    }

    struct Member {
        address account;
        uint8 index;
        uint8 group;
    }

    struct Config {
        Member[] members;
        uint8[32] quorums;
        uint8[32] parents;
    }

    event NewRoot(bytes32 indexed root, uint32 validUntil, Metadata metadata);
    event OpExecuted(uint40 indexed nonce, address to, bytes data, uint256 value);

    error OutOfBoundsNumOfSigners();
    error SignerGroupsLengthMismatch();
    error OutOfBoundsGroup();
    error GroupTreeNotWellFormed();
    error SignerInDisabledGroup();
    error OutOfBoundsGroupQuorum();
    error SignersAddressesMustBeStrictlyIncreasing();
    error SignedHashAlreadySeen();
    error InvalidSigner();
    error MissingConfig();
    error InsufficientSigners();
    error ValidUntilHasAlreadyPassed();
    error ProofCannotBeVerified();
    error WrongChainId();
    error WrongMultiSig();
    error PendingOps();
    error WrongPreOpCount();
    error WrongPostOpCount();
    error PostOpCountReached();
    error RootExpired();
    error WrongNonce();
    error CallReverted(bytes reason);

    uint256 private constant HALF_ORDER = 0x7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0;

    address public owner = msg.sender;
    uint40 public getOpCount;
    uint256 private epoch;
    mapping(uint256 => mapping(address => uint8)) private groupPlusOne;
    uint8[32] private quorum;
    uint8[32] private parent;
    mapping(bytes32 => bool) private seen;
    bytes32 private current;
    uint32 private expiry;
    uint40 private lastOp;
    Member[] private members;
    Metadata public getRootMetadata;

    receive() external payable {}

    function getRoot() external view returns (bytes32 root, uint32 validUntil) {
        return (current, expiry);
    }

    function getConfig() external view returns (Config memory) {
        return Config(members, quorum, parent);
    }

    function setConfig(
        address[] calldata signers,
        uint8[] calldata groups,
        uint8[32] calldata quorums,
        uint8[32] calldata parents,
        bool clearRoot
    ) external {
        require(msg.sender == owner, "not the owner");
        require(signers.length > 0 && signers.length <= 200, OutOfBoundsNumOfSigners());
        require(groups.length == signers.length, SignerGroupsLengthMismatch());
        uint256[32] memory votes;
        epoch++;
        delete members;
        for (uint256 i = 0; i < signers.length; i++) {
            require(groups[i] < 32, OutOfBoundsGroup());
            require(signers[i] > (i == 0 ? address(0) : signers[i - 1]), SignersAddressesMustBeStrictlyIncreasing());
            votes[groups[i]]++;
            members.push(Member(signers[i], uint8(i), groups[i]));
            groupPlusOne[epoch][signers[i]] = groups[i] + 1;
        }
        for (uint256 g = 32; g > 0;) {
            g--;
            require(g == 0 ? parents[g] == 0 : parents[g] < g, GroupTreeNotWellFormed());
            require(quorums[g] > 0 || votes[g] == 0, SignerInDisabledGroup());
            require(quorums[g] <= votes[g], OutOfBoundsGroupQuorum());
            if (quorums[g] > 0) votes[parents[g]]++;
        }
        quorum = quorums;
        parent = parents;
        if (clearRoot) (current, expiry, lastOp) = (0, 0, getOpCount);
    }

    function setRoot(bytes32 root, uint32 validUntil, Metadata calldata metadata, bytes32[] calldata proof, Sig[] calldata sigs)
        external
    {
        bytes32 signed = keccak256(abi.encodePacked("\x19Ethereum Signed Message:\n32", keccak256(abi.encode(root, validUntil))));
        require(!seen[signed], SignedHashAlreadySeen());
        countVotes(signed, sigs);
        require(validUntil >= block.timestamp, ValidUntilHasAlreadyPassed());
        prove(root, keccak256(abi.encode(keccak256("MANY_CHAIN_MULTI_SIG_DOMAIN_SEPARATOR_METADATA"), metadata)), proof);
        requireHere(metadata.chainId, metadata.multiSig);
        require(getOpCount == lastOp || metadata.overridePreviousRoot, PendingOps());
        require(metadata.preOpCount == getOpCount, WrongPreOpCount());
        require(metadata.preOpCount <= metadata.postOpCount, WrongPostOpCount());
        seen[signed] = true;
        getRootMetadata = metadata;
        (current, expiry, lastOp) = (root, validUntil, metadata.postOpCount);
        emit NewRoot(root, validUntil, metadata);
    }

    function execute(Op calldata op, bytes32[] calldata proof) external payable {
        require(getOpCount < lastOp, PostOpCountReached());
        requireHere(op.chainId, op.multiSig);
        require(block.timestamp <= expiry, RootExpired());
        require(op.nonce == getOpCount, WrongNonce());
        prove(current, keccak256(abi.encode(keccak256("MANY_CHAIN_MULTI_SIG_DOMAIN_SEPARATOR_OP"), op)), proof);
        getOpCount++;
        (bool ok, bytes memory reason) = op.to.call{value: op.value}(op.data);
        require(ok, CallReverted(reason));
        emit OpExecuted(op.nonce, op.to, op.data, op.value);
    }

    function countVotes(bytes32 signed, Sig[] calldata sigs) private view {
        uint256[32] memory votes;
        address previous;
        for (uint256 i = 0; i < sigs.length; i++) {
            require(uint256(sigs[i].s) <= HALF_ORDER, "ECDSA: invalid signature 's' value");
            address signer = ecrecover(signed, sigs[i].v, sigs[i].r, sigs[i].s);
            require(signer != address(0), "ECDSA: invalid signature");
            require(signer > previous, SignersAddressesMustBeStrictlyIncreasing());
            require(groupPlusOne[epoch][signer] > 0, InvalidSigner());
            votes[groupPlusOne[epoch][signer] - 1]++;
            previous = signer;
        }
        for (uint256 g = 31; g > 0; g--) {
            if (quorum[g] > 0 && votes[g] >= quorum[g]) votes[parent[g]]++;
        }
        require(quorum[0] > 0, MissingConfig());
        require(votes[0] >= quorum[0], InsufficientSigners());
    }

    function requireHere(uint256 chainId, address multiSig) private view {
        require(chainId == block.chainid, WrongChainId());
        require(multiSig == address(this), WrongMultiSig());
    }

    function prove(bytes32 root, bytes32 node, bytes32[] calldata proof) private pure {
        for (uint256 i = 0; i < proof.length; i++) {
            node = keccak256(node < proof[i] ? abi.encode(node, proof[i]) : abi.encode(proof[i], node));
        }
        require(node == root, ProofCannotBeVerified());
    }
}
