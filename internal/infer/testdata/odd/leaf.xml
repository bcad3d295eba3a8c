<only>007</only>
