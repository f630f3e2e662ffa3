// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// A timelock for tests with the calls and the rules of an MCMS timelock.
contract Timelock {
    struct Call {
        address target;
        uint256 value;
        bytes data;
    }

    uint256 private constant DONE = 1;

    uint256 public getMinDelay;
    mapping(bytes32 => uint256) public getTimestamp;
    address private admin;
    mapping(string => mapping(address => bool)) private holds;

    modifier as_(string memory role) {
        require(msg.sender == admin || holds[role][msg.sender], string.concat("missing role ", role));
        _;
    }

    constructor(
        uint256 minDelay,
        address admin_,
        address[] memory proposers,
        address[] memory executors,
        address[] memory cancellers,
        address[] memory bypassers
    ) {
        getMinDelay = minDelay;
        admin = admin_;
        grant("proposer", proposers);
        grant("executor", executors);
        grant("canceller", cancellers);
        grant("bypasser", bypassers);
    }

    receive() external payable {}

    function scheduleBatch(Call[] calldata calls, bytes32 predecessor, bytes32 salt, uint256 delay) external as_("proposer") {
        bytes32 id = keccak256(abi.encode(calls, predecessor, salt));
        require(getTimestamp[id] == 0, "RBACTimelock: operation already scheduled");
        require(delay >= getMinDelay, "RBACTimelock: insufficient delay");
        getTimestamp[id] = block.timestamp + delay;
    }

    function executeBatch(Call[] calldata calls, bytes32 predecessor, bytes32 salt) external payable as_("executor") {
        bytes32 id = keccak256(abi.encode(calls, predecessor, salt));
        require(getTimestamp[id] > DONE && getTimestamp[id] <= block.timestamp, "RBACTimelock: operation is not ready");
        require(predecessor == 0 || getTimestamp[predecessor] == DONE, "RBACTimelock: missing dependency");
        getTimestamp[id] = DONE;
        run(calls);
    }

    function cancel(bytes32 id) external as_("canceller") {
        require(getTimestamp[id] > DONE, "RBACTimelock: operation cannot be cancelled");
        getTimestamp[id] = 0;
    }

    function bypasserExecuteBatch(Call[] calldata calls) external payable as_("bypasser") {
        run(calls);
    }

    function run(Call[] calldata calls) private {
        for (uint256 i = 0; i < calls.length; i++) {
            (bool ok,) = calls[i].target.call{value: calls[i].value}(calls[i].data);
            require(ok, "RBACTimelock: underlying transaction reverted");
        }
    }

    function grant(string memory role, address[] memory accounts) private {
        for (uint256 i = 0; i < accounts.length; i++) {
            holds[role][accounts[i]] = true;
        }
    }
}
